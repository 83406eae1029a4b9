using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>The course of some variables if the inputs stay as they are.</summary>
/// <param name="Interval">s between the values of a course. The first is that of the moment at which it began.</param>
internal sealed record Outlook(double Interval, double[][] Courses);

/// <summary>Runs a copy of a train ahead. The work is spread over scans, so that none of them takes long.</summary>
internal sealed class LookAhead
{
    private const int Intervals = 30;
    private const int FewestIntervalsInScan = 3;

    private readonly Train live;
    private readonly Train ahead;
    private readonly IReadOnlyList<int> variables;
    private readonly double[] state;
    private readonly double interval;
    private readonly bool isSteady;
    private readonly int[] inputs;
    private double[][] courses = [];
    private int done = Intervals;
    private double sinceBegun = Timing.LookAheadRenewal;

    /// <param name="variables">Their places in the train's table.</param>
    /// <param name="horizon">s.</param>
    /// <param name="isSteady">Whether the train is at its steady state after each scan, and so stays where it is.</param>
    public LookAhead(Train live, IReadOnlyList<int> variables, double horizon, bool isSteady)
    {
        this.isSteady = isSteady;
        inputs = [.. Enumerable.Range(0, live.Variables.Count).Where(i => live.Variables[i].IsInput)];
        this.live = live;
        this.variables = variables;
        interval = horizon / Intervals;
        ahead = new(live.Spec) { MaxStep = Timing.Cycle };
        state = new double[live.StateLength];
    }

    /// <summary>The last run that was completed, or null if there is none or the model failed in it.</summary>
    public Outlook? Latest { get; private set; }

    /// <summary>s since the latest run began.</summary>
    public double Age { get; private set; }

    /// <summary>Why the last run failed; or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Drops what it has, which no longer describes the train.</summary>
    public void Clear()
    {
        Latest = null;
        done = Intervals;
        sinceBegun = Timing.LookAheadRenewal;
    }

    /// <summary>Call it after each scan.</summary>
    public void Advance(double seconds)
    {
        Age += seconds;
        sinceBegun += seconds;
        if (Latest is not null && Array.Exists(inputs, HasJumped))
        {
            Clear();
        }

        if (done == Intervals && sinceBegun >= Timing.LookAheadRenewal)
        {
            Begin();
        }

        try
        {
            double share = Latest is null ? 1 : seconds / Timing.LookAheadCompletion;
            Continue((int)Math.Clamp(Intervals * share, FewestIntervalsInScan, Intervals));
        }
        catch (ModelException exception)
        {
            Problem = exception.Message;
            Latest = null;
            done = Intervals;
        }
    }

    private bool HasJumped(int input) => Math.Abs(live[input] - ahead[input]) > live.Variables[input].Quantity switch
    {
        Quantity.Temperature or Quantity.TemperatureDifference => Signals.LookAheadKelvin,
        _ => Signals.LookAheadShare * Math.Max(ahead[input], InputBias.SmallestOf(live, input)),
    };

    private void Begin()
    {
        live.Save(state);
        ahead.Restore(state);
        courses = [.. variables.Select(_ => new double[Intervals + 1])];
        done = 0;
        sinceBegun = 0;
        Record();
    }

    private void Continue(int intervals)
    {
        for (; intervals > 0 && done < Intervals; intervals--)
        {
            ahead.Advance(isSteady ? 0 : interval);
            done++;
            Record();
            if (done == Intervals)
            {
                Latest = new(interval, courses);
                Age = sinceBegun;
                Problem = null;
            }
        }
    }

    private void Record()
    {
        for (int i = 0; i < variables.Count; i++)
        {
            courses[i][done] = ahead[variables[i]];
        }
    }
}
