namespace Reactors.Plant.Simulation;

/// <summary>
/// White Gaussian noise as a function of time. It has no state, so it is the same however often it is read, and one instrument's
/// noise does not change when another is added.
/// </summary>
internal readonly struct Noise(int seed, string name)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private readonly ulong key = name.Aggregate(Mix((ulong)seed), (hash, letter) => Mix(hash ^ letter));

    /// <summary>A standard normal number, by the Box-Muller transform.</summary>
    public double At(TimeSpan time)
    {
        ulong first = Mix(key ^ Mix((ulong)time.Ticks));
        return Math.Sqrt(-2 * Math.Log(Uniform(first))) * double.CosPi(2 * Uniform(Mix(first)));
    }

    // In (0, 1].
    private static double Uniform(ulong bits) => Math.ScaleB((bits >> 11) + 1, -53);

    // SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong bits)
    {
        bits += GoldenGamma;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
