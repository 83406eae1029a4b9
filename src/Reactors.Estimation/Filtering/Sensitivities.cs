using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// How the temperatures and every variable at the end of a cycle depend on the unknowns at its start. They are finite
/// differences on a second copy of the model, so they hold for any train, rate law and scheme. Each scan finds only a few
/// columns, and most are left alone while the plant stays where it was.
/// </summary>
internal sealed class Sensitivities
{
    // s of plant time in which every column is renewed, and after which they are renewed even in a quiet plant.
    private const double SlowSweep = 240;
    private const double Oldest = 1800;

    // The moves that call for a new sweep. A change of 3 K moves a rate by about 10 %.
    private const double Kelvin = 3;
    private const double Share = 0.1;

    private readonly Layout layout;
    private readonly CorrectedTrain live;
    private readonly double[][] rows;
    private readonly Sweep slow;
    private readonly Sweep brisk;

    // Where the plant was when the slow sweep began, how long ago that is, and where it is now.
    private readonly double[] anchor;
    private readonly double[] present;
    private double age;

    public Sensitivities(CorrectedTrain live, Layout layout)
    {
        (this.layout, this.live) = (layout, live);
        rows = Vectors.Matrix(layout.TemperatureCount + live.Train.Variables.Count, layout.ModelCount);
        (Temperatures, Variables) = (rows[..layout.TemperatureCount], rows[layout.TemperatureCount..]);
        var shadow = new CorrectedTrain(new(live.Train.Spec) { MaxStep = Layout.Cycle }, layout);
        var columns = Enumerable.Range(0, layout.ModelCount).Where(i => layout[i].Step != 0).ToLookup(i => layout[i].ActsOnMovement);
        slow = new(shadow, layout, [.. columns[false]], rows, SlowSweep);
        brisk = new(shadow, layout, [.. columns[true]], rows, Layout.Cycle);
        anchor = new double[layout.TemperatureCount + layout.Inputs.Count + layout.Beds.Count];
        present = new double[anchor.Length];
    }

    /// <summary>A row for each temperature node.</summary>
    public double[][] Temperatures { get; }

    /// <summary>A row for each of the train's variables.</summary>
    public double[][] Variables { get; }

    public void RenewAll()
    {
        BeginSlow();
        brisk.Begin(live, ahead: false);
        Continue(SlowSweep);
    }

    public void Advance(double seconds)
    {
        age += seconds;
        if (slow.IsDone && (age > Oldest || HasMoved()))
        {
            BeginSlow();
        }

        if (brisk.IsDone)
        {
            brisk.Begin(live, ahead: false);
        }

        Continue(seconds);
    }

    private void BeginSlow()
    {
        age = 0;
        Locate(anchor);
        slow.Begin(live, ahead: true);
    }

    private void Continue(double seconds)
    {
        slow.Continue(seconds);
        brisk.Continue(seconds);
        layout.Beds.ForEach(bed => bed.Complete(rows, live.Train.Streams[0]));
    }

    private bool HasMoved()
    {
        Locate(present);
        return present.Zip(anchor).Any(pair => Math.Abs(pair.First - pair.Second) > 1);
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
            double least = live.Train.Variables[input.Variable].Quantity == Quantity.Flow ? live.Train.Spec.Feed.Flow / 20 : 0.01;
            point[i++] = input.IsOffset ? value / Kelvin : Math.Log(value + least) / Share;
        }

        foreach (var bed in layout.Beds)
        {
            point[i++] = live.Estimate[bed.Activity] / Share;
        }
    }
}
