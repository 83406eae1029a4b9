namespace Reactors.Estimation.Checks;

/// <summary>What is thought of an instrument. The numbers are written to plant tags, so they never change.</summary>
internal enum Health
{
    Ok = 0,
    BadQuality = 1,
    OutOfRange = 2,
    Spike = 3,
    Stuck = 4,
    Drift = 5,

    /// <summary>One of the feed's fractions, which together do not sum to one.</summary>
    Inconsistent = 6,
}

internal static class HealthText
{
    private static readonly Dictionary<string, Health> ByText = Enum.GetValues<Health>().ToDictionary(health => health.Text());

    /// <summary>The inverse of <see cref="Text"/>; null for any other text.</summary>
    public static Health? Parse(string text) => ByText.TryGetValue(text, out var health) ? health : null;

    /// <summary>The value of <c>tag.Health</c>.</summary>
    public static string Text(this Health health) => health switch
    {
        Health.Ok => "ok",
        Health.BadQuality => "bad quality",
        Health.OutOfRange => "out of range",
        Health.Spike => "spike",
        Health.Stuck => "stuck",
        Health.Drift => "drift",
        _ => "inconsistent",
    };
}
