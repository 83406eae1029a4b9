namespace Reactors.Model.Beds;

/// <summary>The activity of each strip: as loaded, times what ageing has left, times a handle and the estimator's correction.</summary>
internal sealed class CatalystActivity(BedSpec spec, BedCorrections corrections) : IStateful
{
    private readonly double[] loaded =
        [.. Enumerable.Range(0, spec.Strips).Select(strip => spec.Activity * ProfileAt(spec, strip))];

    private readonly double[] remaining = [.. Enumerable.Repeat(1.0, spec.Strips)];
    private double factor = 1;

    public double Factor { get => factor; set => factor = value; }

    public double Mean
    {
        get
        {
            double sum = 0;
            for (int strip = 0; strip < loaded.Length; strip++)
            {
                sum += this[strip];
            }

            return sum / loaded.Length;
        }
    }

    public double this[int strip] => factor * loaded[strip] * remaining[strip] * corrections.Activity[strip];

    /// <summary>Solves the ageing law exactly for a time in s at a temperature in K.</summary>
    public void Age(AgeingLaw law, int strip, double temperature, double seconds)
    {
        double warmth = spec.Catalyst.Kinetics.Warmth(temperature);
        double dose = seconds / law.TimeConstant * Math.Exp(law.ActivationEnergy * warmth);
        double excess = Math.Max(remaining[strip] - law.Residual, 0), power = 1 - law.Order;
        remaining[strip] = law.Residual
            + (power == 0 ? excess * Math.Exp(-dose) : Math.Pow(Math.Max(Math.Pow(excess, power) - power * dose, 0), 1 / power));
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("factor", ref factor);
        archive.Keep("remaining", remaining);
    }

    private static double ProfileAt(BedSpec spec, int strip)
    {
        var (points, depth) = (spec.ActivityProfile, (strip + 0.5) * spec.Length / spec.Strips);
        for (int i = 0; i < points.Count; i++)
        {
            if (depth < points[i].Depth)
            {
                var (above, below) = (points[Math.Max(i - 1, 0)], points[i]);
                return i == 0 ? below.Factor : double.Lerp(above.Factor, below.Factor, (depth - above.Depth) / (below.Depth - above.Depth));
            }
        }

        return points.Count > 0 ? points[^1].Factor : 1;
    }
}
