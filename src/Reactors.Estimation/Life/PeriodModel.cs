using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Life;

/// <summary>An input whose true value is in doubt.</summary>
/// <param name="Meter">Its place among the campaign's meters, or -1 where the plant file's value stands.</param>
internal sealed record DoubtedInput(int Variable, int Meter, Errors Errors);

/// <summary>An instrument that the model is compared with.</summary>
/// <param name="Probe">Null unless it is a thermocouple within a bed.</param>
internal sealed record Witness(int Variable, int Meter, Errors Errors, (int Bed, double Depth)? Probe);

/// <summary>
/// What the instruments should show in one steady period, as a function of its coordinates: the error of each input, the traits of each
/// bed, and for each witness its error and how much deeper, in m, it sits than is stated.
/// </summary>
internal sealed class PeriodModel
{
    // An unmetered fraction below this hardly moves the heat or the equilibrium, however wrong it is.
    private const double Trace = 0.05;

    // As a share of a coordinate's stride.
    private const double Difference = 0.003;

    // Of each trait but the resistance, which stays as it is unless an instrument shows it.
    private static readonly double[] TraitStrides = [0.8, 1.5, 0.08, 0.8, 30e3, 1.2, 0.1];

    private readonly double[] design;

    public PeriodModel(Campaign campaign, IReadOnlyList<SteadyPeriod> periods)
    {
        Steady = SteadyTrain.Coarse(campaign.Train);
        design = [.. Train.Variables.Select((variable, i) => variable.IsInput ? Train[i] : double.NaN)];
        var meters = campaign.Meters.Select((meter, i) => (meter.Variable, Meter: i, Errors: ErrorsOf(meter, i))).ToList();
        Inputs =
        [
            .. meters.Where(meter => Train.Variables[meter.Variable].IsInput)
                .Select(meter => new DoubtedInput(meter.Variable, meter.Meter, meter.Errors)),
            .. Train.Variables.Index()
                .Where(input => MayMatter(input.Item, design[input.Index]) && !meters.Exists(meter => meter.Variable == input.Index))
                .Select(input => new DoubtedInput(input.Index, -1, Errors.OfUnmetered(input.Item))),
        ];
        Witnesses =
        [
            .. meters.Where(meter => !Train.Variables[meter.Variable].IsInput)
                .Select(meter => new Witness(meter.Variable, meter.Meter, meter.Errors, ProbeOf(Train.Variables[meter.Variable].Name))),
        ];
        Strides =
        [
            .. Inputs.Select(input => input.Errors.IsOffset ? 5 : 0.1),
            .. Train.Beds.SelectMany(bed => TraitStrides.Append(ShowsPressureDrop(bed) ? 0.4 : double.PositiveInfinity)),
            .. Witnesses.SelectMany(witness => new[] { double.PositiveInfinity, 0.06 * LengthAround(witness) }),
        ];

        Errors ErrorsOf(Meter meter, int i) => Errors.OfMeter(
            meter, Train.Variables[meter.Variable], periods.Select(period => period.Readings[i]).Where(double.IsFinite).Median());
    }

    public SteadyTrain Steady { get; }

    public Train Train => Steady.Train;

    public IReadOnlyList<DoubtedInput> Inputs { get; }

    public IReadOnlyList<Witness> Witnesses { get; }

    /// <summary>For each coordinate, how far the model stays roughly linear.</summary>
    public double[] Strides { get; }

    /// <summary>The place of a bed's first trait among the coordinates.</summary>
    public int TraitsOf(int bed) => Inputs.Count + bed * BedCondition.Count;

    /// <summary>The place of a witness's error among the coordinates. Its depth is the next.</summary>
    public int ErrorOf(int witness) => TraitsOf(Train.Beds.Count) + 2 * witness;

    /// <summary>An input as its meter shows it, or else as the plant file has it.</summary>
    public double Stated(DoubtedInput input, double[] readings) =>
        input.Meter >= 0 && readings.Length > 0 && double.IsFinite(readings[input.Meter]) ? readings[input.Meter] : design[input.Variable];

    /// <param name="readings">Empty for the plant file's values.</param>
    /// <param name="errors">Of each input.</param>
    public void SetInputs(double[] readings, double[] errors)
    {
        foreach (var (i, input) in Inputs.Index())
        {
            Steady.Set(input.Variable, input.Errors.Apply(Stated(input, readings), errors[i]));
        }
    }

    /// <summary>Whether an instrument shows the pressure that a bed loses.</summary>
    public bool ShowsPressureDrop(Bed bed) =>
        Witnesses.Any(witness => Train.Variables[witness.Variable].Name is var name
            && (name == $"{bed.Name}.PressureDrop" || name == $"{bed.Name}.Outlet.Pressure"));

    /// <summary>Takes the train to the steady state of some readings and coordinates. Returns false if there is none.</summary>
    public bool Settle(double[] readings, double[] coordinates)
    {
        SetInputs(readings, coordinates);
        for (int bed = 0; bed < Train.Beds.Count; bed++)
        {
            Steady.Set(bed, new BedCondition(coordinates[TraitsOf(bed)..TraitsOf(bed + 1)]));
        }

        return Steady.Settle();
    }

    /// <summary>Model less reading for each witness, NaN where it has none; or null if the train does not settle.</summary>
    public double[]? Residuals(double[] readings, double[] coordinates) =>
        Settle(readings, coordinates) ? Compare(readings, coordinates) : null;

    /// <summary>The derivatives of <paramref name="residuals"/>, at whose steady state the train must be.</summary>
    public Matrix<double> Jacobian(double[] readings, double[] coordinates, double[] residuals)
    {
        var jacobian = Matrix<double>.Build.Dense(Witnesses.Count, Strides.Length);
        double[] moved = [.. coordinates];
        for (int i = 0; i < Witnesses.Count; i++)
        {
            moved[ErrorOf(i) + 1] += Difference * Strides[ErrorOf(i) + 1];
        }

        foreach (var (i, deeper) in Compare(readings, moved).Index())
        {
            jacobian[i, ErrorOf(i)] = 1;
            jacobian[i, ErrorOf(i) + 1] = (deeper - residuals[i]) / (Difference * Strides[ErrorOf(i) + 1]);
        }

        // From the last bed back, so that the beds ahead of it stay settled.
        for (int column = ErrorOf(0) - 1; column >= 0; column--)
        {
            double step = Difference * Strides[column];
            coordinates.CopyTo(moved, 0);
            moved[column] += step;
            if (double.IsFinite(step) && Residuals(readings, moved) is { } changed)
            {
                jacobian.SetColumn(column, [.. changed.Zip(residuals, (after, before) => (after - before) / step)]);
            }
        }

        return jacobian;
    }

    private static bool MayMatter(Variable variable, double value) => variable is { IsInput: true, Quantity: not Quantity.Number }
        && value > 0
        && (variable.Quantity != Quantity.Fraction || value >= Trace || variable.Name == "Feed.CO");

    private double[] Compare(double[] readings, double[] coordinates) =>
    [
        .. Witnesses.Select((witness, i) =>
        {
            double model = witness.Probe is var (bed, depth)
                ? Train.Beds[bed].Temperatures.At(depth + coordinates[ErrorOf(i) + 1])
                : Train[witness.Variable];
            double reading = readings[witness.Meter];
            return witness.Errors.IsOffset || reading > 0 ? witness.Errors.Between(model, reading) + coordinates[ErrorOf(i)] : double.NaN;
        }),
    ];

    private double LengthAround(Witness witness) => witness.Probe is var (bed, _) ? Train.Beds[bed].Spec.Length : 1;

    private (int, double)? ProbeOf(string variable) => Train.Beds
        .SelectMany((bed, i) => bed.Spec.Probes
            .Where(probe => $"{bed.Name}.{probe.Name}" == variable)
            .Select(probe => ((int, double)?)(i, probe.Depth)))
        .FirstOrDefault();
}
