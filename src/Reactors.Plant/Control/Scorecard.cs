using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Control;

/// <summary>How one of the plant's limits was kept.</summary>
internal sealed class LimitScore(Limit limit, Variable variable)
{
    public Limit Limit => limit;

    public Variable Variable => variable;

    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Highest { get; private set; } = double.NegativeInfinity;

    /// <summary>s.</summary>
    public double TimeBeyond { get; private set; }

    public LimitScore Clone() => (LimitScore)MemberwiseClone();

    public void Add(double value, double seconds)
    {
        (Lowest, Highest) = (Math.Min(Lowest, value), Math.Max(Highest, value));
        TimeBeyond += value < limit.Low || value > limit.High ? seconds : 0;
    }
}

/// <summary>Watches the controllers and the plant's limits. It judges by the true values, and is no part of a snapshot.</summary>
internal sealed class Scorecard(Controller[] controllers, IReadOnlyList<Limit> limits) : IComponent
{
    private readonly (Controller Controller, LoopScore Score)[] loops =
        [.. controllers.Select(controller => (controller, new LoopScore()))];
    private (int Index, LimitScore Score)[] watched = [];
    private IProcess plant = null!;

    public string Key => "scorecard";

    public TimeSpan Period { get; } = controllers.Min(controller => controller.Period);

    /// <summary>The time that has been scored.</summary>
    public TimeSpan Duration { get; private set; }

    public IReadOnlyList<(Controller Controller, LoopScore Score)> Loops => loops;

    public IEnumerable<LimitScore> Limits => watched.Select(limit => limit.Score);

    /// <summary>A plant's controllers with their scorecard; nothing if it has none.</summary>
    public static IComponent[] WithControllers(PlantSpec plant) =>
        Controller.Build(plant.Controllers) is [_, ..] controllers ? [.. controllers, new Scorecard(controllers, plant.Limits)] : [];

    public IEnumerable<Signal> Signals() => [];

    public void Connect(IProcess process)
    {
        plant = process;
        watched = [.. limits.Select(limit => Watch(limit, process.Variables.IndexOf(limit.Variable)))];

        (int, LimitScore) Watch(Limit limit, int index) => (index, new(limit, process.Variables[index]));
    }

    public void Start()
    {
    }

    public void Scan()
    {
        foreach (var (controller, score) in loops)
        {
            score.Add(controller.SetPoint, controller.Truth, controller.Position, controller.IsSaturated, Period.TotalSeconds);
        }

        foreach (var (index, score) in watched)
        {
            score.Add(plant[index], Period.TotalSeconds);
        }

        Duration += Period;
    }

    public string? Holds(int index) => null;

    /// <summary>The scores so far, for a run that may go back to this moment.</summary>
    public Tally Copy() =>
        new(Duration, Array.ConvertAll(loops, loop => loop.Score.Clone()), Array.ConvertAll(watched, limit => limit.Score.Clone()));

    public void Resume(Tally tally)
    {
        Duration = tally.Duration;
        for (int i = 0; i < loops.Length; i++)
        {
            loops[i].Score = tally.Loops[i].Clone();
        }

        for (int i = 0; i < watched.Length; i++)
        {
            watched[i].Score = tally.Limits[i].Clone();
        }
    }

    public void Persist(ref StateArchive archive)
    {
    }

    public sealed record Tally(TimeSpan Duration, LoopScore[] Loops, LimitScore[] Limits);
}
