using Reactors.Plant.Description;

namespace Reactors.Service.Twin;

/// <summary>How a twin is run.</summary>
/// <param name="Folder">For its history, which lasts as long as the run.</param>
internal sealed record TwinOptions(ServerSettings Server, string Folder)
{
    public double Speed { get; init; } = 1;

    /// <summary>Its own page, or null.</summary>
    public WebSettings? Web { get; init; }

    /// <summary>The date at which the simulated time is zero; null to begin at the present.</summary>
    public DateTimeOffset? Origin { get; init; }

    /// <summary>Its server's source timestamps are this date plus the simulated time; null for the machine's clock.</summary>
    public DateTimeOffset? Epoch { get; init; }

    /// <summary>Saves the simulator's state to the user's file; null without one.</summary>
    public Action? SaveSnapshot { get; init; }
}
