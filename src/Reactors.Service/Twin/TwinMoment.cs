using System.Diagnostics.CodeAnalysis;
using Reactors.Plant.Control;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;

namespace Reactors.Service.Twin;

/// <summary>A moment that a running twin can go back to: the simulator's state, with the alarms and the scores.</summary>
internal sealed class TwinMoment
{
    private readonly Simulator simulator;
    private readonly TruthReport report;
    private readonly Scorecard? scorecard;
    private readonly double[] state;
    private AlarmEvaluator alarms;
    private Scorecard.Tally? scores;

    /// <summary>Keeps the present.</summary>
    public TwinMoment(Simulator simulator, TruthReport report)
    {
        (this.simulator, this.report) = (simulator, report);
        scorecard = simulator.Components.OfType<Scorecard>().SingleOrDefault();
        state = new double[simulator.StateLength];
        Keep();
    }

    /// <summary>Keeps the present in place of the earlier moment.</summary>
    [MemberNotNull(nameof(alarms))]
    public void Keep()
    {
        simulator.Save(state);
        alarms = report.CopyAlarms();
        scores = scorecard?.Copy();
    }

    public void Return()
    {
        simulator.Restore(state);
        report.Resume(alarms);
        scorecard?.Resume(scores!);
    }
}
