namespace Reactors.Estimation.Linear;

/// <summary>
/// Sampling times whose spacing doubles as time does, so that a thousand of them resolve both the gas, which passes in seconds,
/// and the heat, which takes minutes or hours.
/// </summary>
internal static class GradedTimes
{
    /// <summary>s.</summary>
    public const double FirstInterval = 1.0 / 16;

    private const int SamplesPerDoubling = 48;

    /// <summary>From 0 to the first time that is not before the horizon, s.</summary>
    public static double[] Until(double horizon)
    {
        List<double> times = [0];
        for (double interval = FirstInterval; times[^1] < horizon; interval *= times[^1] >= 2 * SamplesPerDoubling * interval ? 2 : 1)
        {
            times.Add(times[^1] + interval);
        }

        return [.. times];
    }
}
