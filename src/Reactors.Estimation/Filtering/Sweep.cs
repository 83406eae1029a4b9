using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Filtering;

/// <summary>Renews some columns of the sensitivities by finite differences, all about one state, a few in each scan.</summary>
/// <param name="shadow">A second copy of the model, which it may change at will.</param>
/// <param name="rows">For each temperature node and then each variable.</param>
/// <param name="duration">s of plant time over which the work is spread.</param>
internal sealed class Sweep(CorrectedTrain shadow, Layout layout, int[] columns, double[][] rows, double duration)
{
    private readonly double[] start = new double[shadow.StateLength];
    private readonly double[] nudge = new double[layout.ModelCount];
    private readonly double[] baseline = new double[rows.Length];
    private readonly double[] nudged = new double[rows.Length];

    // The part that is done, from 0 to 1.
    private double done = 1;

    public bool IsDone => done >= 1;

    /// <param name="ahead">Whether to start a cycle ahead, which is nearer the time when a slow sweep will serve.</param>
    public void Begin(CorrectedTrain live, bool ahead)
    {
        live.Save(start);
        if (ahead && TryRun(baseline))
        {
            shadow.Save(start);
        }

        done = TryRun(baseline) ? 0 : 1;
    }

    public void Continue(double seconds)
    {
        int first = (int)(done * columns.Length);
        done = Math.Min(done + seconds / duration + 1e-9, 1);
        foreach (int column in columns.AsSpan(first..(int)(done * columns.Length)))
        {
            // Towards zero where the limit is near, so that the limit does not cut the step.
            var (unknown, value) = (layout[column], shadow.Estimate[column]);
            nudge[column] = Math.Abs(value) > unknown.Limit / 2 ? -Math.CopySign(unknown.Step, value) : unknown.Step;
            if (TryRun(nudged))
            {
                SetColumn(column);
            }

            nudge[column] = 0;
        }
    }

    private void SetColumn(int column)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            double slope = (nudged[row] - baseline[row]) / nudge[column];
            rows[row][column] = double.IsFinite(slope) ? slope : 0;
        }
    }

    // Where the shadow fails, the old sensitivities serve on: the live model's own failure is what stops predictions.
    private bool TryRun(double[] response)
    {
        shadow.Restore(start);
        try
        {
            shadow.Correct(nudge);
            shadow.Train.Advance(Layout.Cycle);
            shadow.ReadTemperatures(response);
            shadow.Train.Read(response.AsSpan(layout.TemperatureCount));
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
