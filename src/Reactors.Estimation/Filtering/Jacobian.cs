using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// How the temperatures (F) and every variable (H) at the end of a cycle depend on the unknowns at its start. They are finite
/// differences on a second copy of the model, so they hold for any train, rate law and scheme. Each scan finds only a few
/// columns, and most are left alone while the plant stays where it was.
/// </summary>
internal sealed class Jacobian
{
    private readonly Layout layout;
    private readonly CorrectedTrain live;
    private readonly double[][] rows;
    private readonly FiniteDifferences slow;
    private readonly FiniteDifferences brisk;
    private readonly double life;

    // The operating point at which the slow columns were begun, and how long ago that is.
    private double[] anchor = [];
    private double age;

    public Jacobian(CorrectedTrain live, Layout layout, Instrumentation instruments)
    {
        this.layout = layout;
        this.live = live;
        life = Math.Max(Timing.JacobianLife, Timing.JacobianLifeInScans * instruments.Scan);
        rows = Vectors.Matrix(layout.TemperatureCount + live.Train.Variables.Count, layout.ModelCount);
        Transition = new(rows[..layout.TemperatureCount]);
        Variables = rows[layout.TemperatureCount..];

        // Nothing moves at a steady state, so there the brisk columns are zero.
        var shadow = new CorrectedTrain(new(live.Train.Spec) { MaxStep = Timing.Cycle }, layout);
        var columns = Enumerable.Range(0, layout.ModelCount)
            .Where(i => layout[i].Step != 0)
            .OrderBy(layout.UnitOf)
            .ToLookup(i => layout[i].ActsOnMovement);
        slow = new(shadow, layout, [.. columns[false]], rows, Timing.JacobianRenewal);
        brisk = new(shadow, layout, instruments.AreSteadyStates ? [] : [.. columns[true]], rows, Timing.Cycle);
    }

    public Transition Transition { get; }

    /// <summary>A row for each of the train's variables.</summary>
    public double[][] Variables { get; }

    /// <summary>Why some columns could not be renewed; or null.</summary>
    public string? Problem => slow.Problem ?? brisk.Problem;

    public void RenewAll()
    {
        BeginSlow();
        brisk.Begin(live, ahead: false);
        Continue(Timing.JacobianRenewal);
    }

    /// <param name="isAtRest">Whether no gas flows. Only temperatures are corrected then, which needs little of the Jacobian.</param>
    public void Advance(double seconds, bool isAtRest)
    {
        age += seconds;
        if (slow.IsDone && (age > life || (!isAtRest && (slow.Problem is not null || HasMoved()))))
        {
            BeginSlow();
        }

        if (brisk.IsDone && !isAtRest)
        {
            brisk.Begin(live, ahead: false);
        }

        Continue(seconds);
    }

    private void BeginSlow()
    {
        age = 0;
        anchor = OperatingPoint();
        slow.Begin(live, ahead: true);
    }

    private void Continue(double seconds)
    {
        slow.Continue(seconds);
        brisk.Continue(seconds);
        var inlet = live.Inlet;
        foreach (var (unknown, like, weightAt) in layout.Likenesses)
        {
            double weight = weightAt(inlet);
            foreach (double[] row in rows)
            {
                row[unknown] = weight * row[like];
            }
        }
    }

    private bool HasMoved() => OperatingPoint().Zip(anchor).Any(pair => Math.Abs(pair.First - pair.Second) > 1);

    // Each coordinate is in units of the move that makes the Jacobian stale.
    private double[] OperatingPoint()
    {
        var temperatures = new double[layout.TemperatureCount];
        live.ReadTemperatures(temperatures);
        return
        [
            .. temperatures.Select(kelvin => kelvin / ModelError.LinearKelvin),
            .. layout.Inputs.Select(Coordinate),
            .. layout.Beds.SelectMany(bed => bed.ActivityShapes).Select(shape => live.Estimate[shape] / (2 * ModelError.LinearShare)),
            .. live.Train.Beds.Select(bed => bed.Bypass.Share / ModelError.LinearShare),
        ];

        double Coordinate(InputBias input) => input.IsOffset
            ? live.Train[input.Variable] / ModelError.LinearKelvin
            : Math.Log(live.Train[input.Variable] + InputBias.SmallestOf(live.Train, input.Variable)) / ModelError.LinearShare;
    }
}
