using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// How the temperatures and every variable at the end of a cycle depend on the unknowns at its start. They are finite
/// differences on a second copy of the model, so they hold for any train, rate law and scheme. Each scan finds only a few
/// columns, and none while the plant stays where it was.
/// </summary>
internal sealed class Sensitivities
{
    // s of plant time in which every column is renewed, and after which they are renewed even in a quiet plant.
    private const double Sweep = 120;
    private const double Oldest = 1800;

    // A change of 3 K moves a rate by about 10 %.
    private const double Kelvin = 3;
    private const double Share = 0.1;

    private readonly Layout layout;
    private readonly CorrectedTrain live;
    private readonly CorrectedTrain shadow;
    private readonly double[] snapshot;
    private readonly double[] estimate;
    private readonly double[] nudge;
    private readonly Response baseline;
    private readonly Response nudged;
    private readonly double[] anchor;
    private readonly double[] present;

    // The part of the sweep that is done, in columns.
    private double swept;
    private double age;

    public Sensitivities(CorrectedTrain live, Layout layout)
    {
        this.layout = layout;
        this.live = live;
        shadow = new(new Train(live.Train.Spec), layout);
        shadow.Train.MaxStep = StateEstimator.Cycle / 2;
        snapshot = new double[Archives.LengthOf(live.Persist)];
        estimate = new double[layout.Count];
        nudge = new double[layout.ModelCount];
        int variables = live.Train.Variables.Count;
        (baseline, nudged) = (new(layout.TemperatureCount, variables), new(layout.TemperatureCount, variables));
        Temperatures = Vectors.Matrix(layout.TemperatureCount, layout.ModelCount);
        Variables = Vectors.Matrix(variables, layout.ModelCount);
        Halfway = Vectors.Matrix(variables, layout.ModelCount);
        anchor = new double[layout.TemperatureCount + layout.Inputs.Count + layout.Beds.Count];
        present = new double[anchor.Length];
    }

    /// <summary>A row for each temperature node.</summary>
    public double[][] Temperatures { get; }

    /// <summary>A row for each of the train's variables.</summary>
    public double[][] Variables { get; }

    /// <summary>The same halfway through the cycle.</summary>
    public double[][] Halfway { get; }

    /// <summary>How far the plant is from where the last sweep began. From 1 on, the sensitivities are some 10 % off.</summary>
    public double Distance { get; private set; }

    public void RenewAll()
    {
        Begin();
        Continue(layout.ModelCount);
    }

    public void Advance(double seconds)
    {
        age += seconds;
        Locate(present);
        Distance = 0;
        for (int i = 0; i < anchor.Length; i++)
        {
            Distance = Math.Max(Distance, Math.Abs(present[i] - anchor[i]));
        }

        if (swept >= layout.ModelCount && (Distance > 1 || age > Oldest))
        {
            Begin();
        }

        Continue(layout.ModelCount * seconds / Sweep);
    }

    private static void SetColumn(double[][] matrix, int column, double[] nudged, double[] baseline, double step)
    {
        for (int row = 0; row < matrix.Length; row++)
        {
            double slope = (nudged[row] - baseline[row]) / step;
            matrix[row][column] = double.IsFinite(slope) ? slope : 0;
        }
    }

    private void Begin()
    {
        var archive = StateArchive.Saving(snapshot);
        live.Persist(ref archive);
        live.Estimate.CopyTo(estimate);
        Locate(anchor);
        Array.Clear(nudge);
        (swept, age, Distance) = (TryRun(baseline) ? 0 : layout.ModelCount, 0, 0);
    }

    private void Continue(double columns)
    {
        int first = (int)swept;
        swept = Math.Min(swept + columns, layout.ModelCount);
        for (int column = first; column < (int)swept; column++)
        {
            Array.Clear(nudge);

            // Towards zero where the limit is near, so that the limit does not cut the step.
            double step = layout[column].Step;
            nudge[column] = step = Math.Abs(live.Estimate[column]) > layout[column].Limit / 2 ? -Math.CopySign(step, live.Estimate[column]) : step;
            if (TryRun(nudged))
            {
                SetColumn(Temperatures, column, nudged.Temperatures, baseline.Temperatures, step);
                SetColumn(Variables, column, nudged.Variables, baseline.Variables, step);
                SetColumn(Halfway, column, nudged.Halfway, baseline.Halfway, step);
            }
        }
    }

    // Where the shadow fails, the old sensitivities serve on: the live model's own failure is what stops predictions.
    private bool TryRun(Response response)
    {
        var archive = StateArchive.Restoring(snapshot);
        shadow.Persist(ref archive);
        estimate.CopyTo(shadow.Estimate);
        try
        {
            shadow.Correct(nudge);
            shadow.Train.Advance(StateEstimator.Cycle / 2);
            shadow.Train.Read(response.Halfway);
            shadow.Train.Advance(StateEstimator.Cycle / 2);
            shadow.Train.Read(response.Variables);
            shadow.ReadTemperatures(response.Temperatures);
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private void Locate(Span<double> point)
    {
        live.ReadTemperatures(point);
        int i = 0;
        for (; i < layout.TemperatureCount; i++)
        {
            point[i] /= Kelvin;
        }

        foreach (var input in layout.Inputs)
        {
            double value = live.Train[input.Variable];
            double least = live.Train.Variables[input.Variable].Quantity == Quantity.Flow ? live.Train.Spec.Feed.Flow / 20 : 0;
            point[i++] = input.IsOffset ? value / Kelvin : Math.Log(value + least + 0.01) / Share;
        }

        foreach (var bed in layout.Beds)
        {
            point[i++] = live.Estimate[bed.First] / Share;
        }
    }

    private sealed class Response(int nodes, int variables)
    {
        public double[] Temperatures { get; } = new double[nodes];

        public double[] Variables { get; } = new double[variables];

        public double[] Halfway { get; } = new double[variables];
    }
}
