using System.Runtime.CompilerServices;

namespace Reactors.Model.Beds;

/// <summary>The activity of each strip: as loaded, times what ageing has left, times a handle and the estimator's correction.</summary>
internal sealed class CatalystActivity(BedSpec spec, BedCorrections corrections) : IStateful
{
    private readonly double[] loaded = [.. spec.Places().SelectMany(layer => Loaded(spec, layer))];
    private readonly double[] shares = [.. Enumerable.Range(0, spec.Strips).Select(spec.CatalystSpan).Select(span => span.To - span.From)];
    private readonly double[] remaining = [.. Enumerable.Repeat(1.0, spec.Strips)];
    private double factor = 1;

    public double Factor { get => factor; set => factor = value; }

    /// <summary>Over the catalyst, without inert layers.</summary>
    public double Mean
    {
        get
        {
            double sum = 0, whole = 0;
            for (int strip = 0; strip < loaded.Length; strip++)
            {
                sum += shares[strip] * this[strip];
                whole += shares[strip];
            }

            return sum / whole;
        }
    }

    public double this[int strip]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => factor * loaded[strip] * remaining[strip] * corrections.Activity[strip];
    }

    /// <summary>Solves the ageing law exactly for a time in s.</summary>
    /// <param name="warmth">Of the strip's catalyst, by <see cref="Kinetics.RateLaw.Warmth(double)"/>.</param>
    public void Age(AgeingLaw law, int strip, double warmth, double seconds)
    {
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

    // A bed of layers has its main charge's activity, and a change of that or of its profile acts on every layer.
    private static IEnumerable<double> Loaded(BedSpec bed, LayerPlace place)
    {
        var layer = place.Spec;
        for (int strip = 0; strip < layer.Strips; strip++)
        {
            double depth = (strip + 0.5) * layer.Length / layer.Strips;
            double own = layer.Activity * ProfileAt(layer.ActivityProfile, depth);
            yield return bed.Layers.Count == 0
                ? own
                : own * bed.Activity / bed.MainCharge.Activity * ProfileAt(bed.ActivityProfile, place.Top + depth);
        }
    }

    private static double ProfileAt(IReadOnlyList<ActivityPoint> points, double depth)
    {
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
