using Reactors.Model;
using Reactors.Plant.Scanning;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <summary>What can be done to a running twin from within its process. The checks are those of OPC UA writes.</summary>
internal interface ITwinControls
{
    /// <summary>The simulated time, as it was last shown.</summary>
    TimeSpan Time { get; }

    /// <summary>Like <see cref="Time"/>, but it does not go back when the twin is reset or restored.</summary>
    TimeSpan Elapsed { get; }

    /// <summary>What the simulated plant really does, as it was last posted.</summary>
    ScanResult Truth { get; }

    /// <summary>Everything that can be written, with its value as it was last shown. The same variables each time.</summary>
    IReadOnlyList<Handle> Handles { get; }

    /// <summary>
    /// Writes values in SI, in order, and returns once the twin shows them. Feed fractions of one call are judged together.
    /// </summary>
    /// <returns>An outcome for each. A write that was refused has changed nothing, and keeps the call from advancing.</returns>
    Task<IReadOnlyList<WriteOutcome>> WriteAsync(IReadOnlyList<(string Variable, double Value)> writes, CancellationToken cancellation);
}

internal enum HandleKind
{
    /// <summary>An input of the train, or a controller's set point or mode.</summary>
    Process,

    /// <summary>A variable under <c>Fault</c>, which is 0 while there is none.</summary>
    Fault,

    /// <summary>A variable under <c>Simulation</c>.</summary>
    Simulation,
}

/// <param name="Value">In SI: what it was last asked to be.</param>
/// <param name="HeldBy">Why it cannot be written now, or null.</param>
internal sealed record Handle(Variable Variable, HandleKind Kind, double Value, string? HeldBy = null);

/// <param name="Reason">For a refusal: a sentence that says what would be right.</param>
internal readonly record struct WriteOutcome(WriteVerdict Verdict, string? Reason = null)
{
    public static WriteOutcome Done => default;

    public bool IsDone => Verdict == WriteVerdict.Done;
}
