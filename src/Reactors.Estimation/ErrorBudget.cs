using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Diagnosis;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>Adds up all that is uncertain in a result.</summary>
internal sealed class ErrorBudget(
    Train train,
    Layout layout,
    ExtendedKalmanFilter filter,
    Calibration calibration,
    FaultIsolation isolation,
    IReadOnlyList<Measurement> measurements,
    Steel[] steel)
{
    private readonly double[] sigmas = new double[filter.Jacobian.Variables.Length];

    private readonly int[] hotspots =
        [.. train.Variables.Index().Where(each => each.Item.Name.EndsWith("Hotspot", StringComparison.Ordinal)).Select(each => each.Index)];

    // How much hotter than the model each temperature may be at the wall.
    private readonly double[] atWall = new double[layout.TemperatureCount];

    /// <summary>The standard deviation of each of the train's variables.</summary>
    public ReadOnlySpan<double> Sigmas => sigmas;

    /// <summary>That of the logarithm of the activity, by bed and strip.</summary>
    public double[][] LogActivitySigmas { get; } = [.. layout.Beds.Select(bed => new double[bed.Strips])];

    /// <summary>
    /// σ² = h P hᵀ + h C hᵀ + the inputs' noise + the widest rival explanation, what an analyser shows beyond all that, and the wall.
    /// </summary>
    public void Renew()
    {
        foreach (var (bed, vessel) in layout.Temperatures.Zip(steel))
        {
            atWall.AsSpan(bed.First, bed.Nodes).Fill(ModelError.WallShare * Math.Max(vessel.Excess - ModelError.WallKelvin, 0));
        }

        for (int i = 0; i < sigmas.Length; i++)
        {
            double[] h = filter.Jacobian.Variables[i];
            sigmas[i] = filter.Filter.VarianceOf(h) + calibration.Variances[i] + filter.Jitter(i) + RivalVariance(h);
        }

        foreach (var measurement in measurements)
        {
            sigmas[measurement.Spec.Variable] += measurement.Unexplained;
        }

        foreach (int hotspot in hotspots)
        {
            double wall = Vectors.Dot(atWall, filter.Jacobian.Variables[hotspot]);
            sigmas[hotspot] += ModelError.Hotspot * ModelError.Hotspot + wall * wall;
        }

        for (int i = 0; i < sigmas.Length; i++)
        {
            sigmas[i] = Math.Sqrt(sigmas[i]);
        }

        foreach (var (bed, strips) in layout.Beds.Zip(LogActivitySigmas))
        {
            for (int strip = 0; strip < strips.Length; strip++)
            {
                strips[strip] = LogActivitySigma(bed.ShapesOf(strip), bed.Activity);
            }
        }
    }

    private double LogActivitySigma(ReadOnlySpan<double> shapes, int first)
    {
        double variance = 0;
        for (int i = 0; i < shapes.Length; i++)
        {
            variance += shapes[i] * Vectors.Dot(shapes, filter.Filter.Row(first + i)[first..]);
            variance += shapes[i] * Vectors.Dot(shapes, calibration.Covariance.Row(first + i)[first..]);
        }

        return Math.Sqrt(Math.Max(variance, 0));
    }

    // A rival that counts in full lies within two sigma.
    private double RivalVariance(double[] h)
    {
        double followed = Effect(isolation.Likeliest), variance = 0;
        foreach (var (rival, weight) in isolation.Rivals)
        {
            variance = Math.Max(variance, weight * Math.Pow((Effect(rival) - followed) / 2, 2));
        }

        return variance;

        double Effect(Hypothesis? fault) => fault is null ? 0 : fault.Size * Vectors.Dot(h, fault.Error);
    }
}
