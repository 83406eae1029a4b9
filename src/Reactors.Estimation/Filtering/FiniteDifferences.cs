using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Filtering;

/// <summary>Renews some columns of the Jacobian, all about one state, a few in each scan.</summary>
/// <param name="shadow">A second copy of the model, which it may change at will.</param>
/// <param name="columns">Those of one unit follow each other.</param>
/// <param name="rows">For each temperature node and then each variable.</param>
/// <param name="duration">s of plant time over which the work is spread.</param>
internal sealed class FiniteDifferences(CorrectedTrain shadow, Layout layout, int[] columns, double[][] rows, double duration)
{
    private readonly double[] start = new double[shadow.StateLength];
    private readonly double[] nudge = new double[layout.ModelCount];
    private readonly double[] baseline = new double[rows.Length];
    private readonly double[] nudged = new double[rows.Length];

    // The part that is done, from 0 to 1.
    private double done = 1;

    // The first unit that moved in the baseline's run; -1 before there is one.
    private int baselineFrom;

    public bool IsDone => done >= 1;

    /// <summary>Why a run has failed since the last beginning; or null.</summary>
    public string? Problem { get; private set; }

    /// <param name="ahead">Whether to start a cycle ahead, which is nearer the time when slow columns will serve.</param>
    public void Begin(CorrectedTrain live, bool ahead)
    {
        Problem = null;
        live.Save(start);
        if (ahead && TryRun(0, baseline))
        {
            shadow.Save(start);
        }

        baselineFrom = -1;
        done = 0;
    }

    public void Continue(double seconds)
    {
        int first = (int)(done * columns.Length);
        done = Math.Min(done + seconds / duration + 1e-9, 1);
        foreach (int column in columns.AsSpan(first..(int)(done * columns.Length)))
        {
            // Nothing acts upstream, so those units need not run.
            int unit = layout.UnitOf(column);
            if (unit != baselineFrom && !TryRun(unit, baseline))
            {
                done = 1;
                return;
            }

            baselineFrom = unit;

            // Towards zero where the limit is near, so that the limit does not cut the step.
            var (unknown, value) = (layout[column], start[^(layout.ModelCount - column)]);
            nudge[column] = Math.Abs(value) > unknown.Limit / 2 ? -Math.CopySign(unknown.Step, value) : unknown.Step;
            if (TryRun(unit, nudged))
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

    // Where the shadow fails, the old columns serve on: the live model's own failure is what stops predictions.
    private bool TryRun(int fromUnit, double[] response)
    {
        shadow.Train.FrozenUnits = fromUnit;
        shadow.Restore(start);
        try
        {
            shadow.Correct(nudge);
            shadow.Train.Advance(Timing.Cycle);
            shadow.ReadTemperatures(response);
            shadow.Train.Read(response.AsSpan(layout.TemperatureCount));
            return true;
        }
        catch (ModelException exception)
        {
            Problem = exception.Message;
            return false;
        }
    }
}
