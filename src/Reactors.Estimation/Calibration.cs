using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// What no amount of watching can tell. A plant does not show an error that its instruments share, but small faults of the model
/// would slowly make one up. So the filter holds such errors at zero, and their doubt is kept here: it is the covariance C that
/// is left after one exact look at the steady state, through each instrument with its accuracy.
/// </summary>
internal sealed class Calibration
{
    private readonly Layout layout;
    private readonly ExtendedKalmanFilter filter;
    private readonly IReadOnlyList<Measurement> measurements;
    private readonly Measurement[][] groups;
    private readonly double[] sensitivity;

    public Calibration(Layout layout, ExtendedKalmanFilter filter, IReadOnlyList<Measurement> measurements)
    {
        this.layout = layout;
        this.filter = filter;
        this.measurements = measurements;
        Covariance = new(layout.Count);
        Variances = new double[filter.Jacobian.Variables.Length];
        sensitivity = new double[layout.Count];

        // The thermocouples of a unit, and the analysers of a variable.
        groups =
        [
            .. measurements.Where(measurement => measurement.IsTemperature || measurement.Site.Variable.Quantity == Quantity.Fraction)
                .GroupBy(measurement => measurement.IsTemperature ? measurement.Site.Unit : measurement.Site.Variable.Name)
                .Select(group => group.ToArray()),
        ];
    }

    /// <summary>Zero without any measurement, since the filter's own covariance is then still the prior.</summary>
    public KalmanFilter Covariance { get; }

    /// <summary>h C hᵀ for each of the train's variables.</summary>
    public double[] Variances { get; }

    public void Renew()
    {
        bool isCalibrated = measurements.Any(measurement => measurement.Calibrates);
        for (int i = 0; i < layout.Count; i++)
        {
            Covariance.Isolate(i, isCalibrated && layout[i].Role == Role.Lasting ? Math.Pow(layout[i].Prior, 2) : 0);
        }

        Covariance.Propagate(filter.Jacobian.Transition.Power(Timing.SettlingCycles));
        foreach (var measurement in measurements.Where(measurement => measurement.Calibrates))
        {
            Array.Clear(sensitivity);
            filter.Jacobian.Variables[measurement.Spec.Variable].CopyTo(sensitivity, 0);
            double misfit = measurement.IsTemperature ? ModelError.SteadyKelvin : ModelError.Sampling * measurement.Scale;
            Covariance.Update(sensitivity, 0, Math.Pow(measurement.LastingError, 2) + misfit * misfit);
        }

        for (int i = 0; i < Variances.Length; i++)
        {
            Variances[i] = Covariance.VarianceOf(filter.Jacobian.Variables[i]);
        }
    }

    /// <summary>Holds the weighted mean of each group's offsets at zero, and draws each offset gently towards it.</summary>
    public void HoldOffsets()
    {
        foreach (var group in groups)
        {
            Measurement[] used = [.. group.Where(measurement => measurement.Calibrates && !measurement.Exclusion.IsLeftOut)];
            DrawToZero(used, 1);
            foreach (var measurement in used.Length > 1 ? used : [])
            {
                DrawToZero([measurement], ModelError.OffsetRenewal);
            }
        }
    }

    // Observes that Σ offset / accuracy² is zero, with a variance of so many times that of its largest term.
    private void DrawToZero(Measurement[] instruments, double looseness)
    {
        Array.Clear(sensitivity);
        double sum = 0, largest = 0;
        foreach (var instrument in instruments)
        {
            double weight = Math.Pow(instrument.Scale / instrument.LastingError, 2);
            sensitivity[instrument.Offset] = weight;
            sum += weight * filter[instrument.Offset];
            largest = Math.Max(largest, weight);
        }

        if (largest > 0)
        {
            filter.Assume(sensitivity, -sum, looseness * largest);
        }
    }
}
