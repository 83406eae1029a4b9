using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>The course of some variables if the inputs stay as they are.</summary>
/// <param name="Interval">s between the values of a course. The first is that of the moment at which it began.</param>
internal sealed record Outlook(double Interval, double[][] Courses);

/// <summary>Runs a copy of a train ahead. The work is spread over scans, so that none of them takes long.</summary>
internal sealed class LookAhead
{
    private const int Intervals = 30;

    // s of plant time from one run to the next, and within which a run is completed.
    private const double Renewal = 60;
    private const double Completion = 30;
    private const int FewestIntervalsInScan = 3;

    private readonly Train live;
    private readonly Train ahead;
    private readonly IReadOnlyList<int> variables;
    private readonly double[] state;
    private readonly double interval;
    private double[][] courses = [];
    private int done = Intervals;
    private double sinceBegun = Renewal;

    /// <param name="variables">Their places in the train's table.</param>
    /// <param name="horizon">s.</param>
    public LookAhead(Train live, IReadOnlyList<int> variables, double horizon)
    {
        this.live = live;
        this.variables = variables;
        interval = horizon / Intervals;
        ahead = new(live.Spec) { MaxStep = 60 };
        state = new double[live.StateLength];
    }

    /// <summary>The last run that was completed, or null if there is none or the model failed in it.</summary>
    public Outlook? Latest { get; private set; }

    /// <summary>s since the latest run began.</summary>
    public double Age { get; private set; }

    /// <summary>Drops what it has, which no longer describes the train.</summary>
    public void Clear() => (Latest, done, sinceBegun) = (null, Intervals, Renewal);

    /// <summary>Call it after each scan.</summary>
    public void Advance(double seconds)
    {
        (Age, sinceBegun) = (Age + seconds, sinceBegun + seconds);
        if (done == Intervals && sinceBegun >= Renewal)
        {
            live.Save(state);
            ahead.Restore(state);
            (courses, done, sinceBegun) = ([.. variables.Select(_ => new double[Intervals + 1])], 0, 0);
            Record();
        }

        try
        {
            Continue(Latest is null ? Intervals : (int)Math.Clamp(Intervals * seconds / Completion, FewestIntervalsInScan, Intervals));
        }
        catch (ModelException)
        {
            (Latest, done) = (null, Intervals);
        }
    }

    private void Continue(int intervals)
    {
        for (; intervals > 0 && done < Intervals; intervals--)
        {
            ahead.Advance(interval);
            done++;
            Record();
            if (done == Intervals)
            {
                (Latest, Age) = (new(interval, courses), sinceBegun);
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
