using Reactors.Plant.Control;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;
using static Reactors.Plant.Measures.Figures;

namespace Reactors.Offline.Reports;

/// <summary>The scores with which a closed-loop run ends.</summary>
internal static class ScoreTables
{
    /// <summary>None for a plant without controllers.</summary>
    /// <param name="openLoop">The same run with every loop open, whose rows then stand below the others.</param>
    public static Table[] For(PlantSpec plant, Simulator simulator, Simulator? openLoop = null)
    {
        if (simulator.Components.OfType<Scorecard>().FirstOrDefault() is not { Duration.TotalSeconds: > 0 and var seconds } closed)
        {
            return [];
        }

        var units = new DisplayUnits(plant);
        var open = openLoop?.Components.OfType<Scorecard>().Single();
        return
        [
            new(
                $"Controller scores over {Duration(seconds)}",
                ["Controller", "Mode", "Integrated error", "Largest error", "Overshoot", "Settling time", "Actuator travel", "Saturated"],
                [.. closed.Loops.Concat(open?.Loops ?? []).Select(loop => Row(loop.Controller, loop.Score, units))]),
            new(
                "Limits",
                ["Variable", "Limit", "Worst value", "Time beyond"],
                [.. LimitRows(closed, ""), .. LimitRows(open, ", open loop")]),
        ];

        IEnumerable<string[]> LimitRows(Scorecard? card, string remark) =>
            card?.Limits.Select(limit => Row(limit, remark, units.Of(limit.Variable))) ?? [];
    }

    private static string[] Row(Controller controller, LoopScore score, DisplayUnits units)
    {
        var error = units.Of(controller.Spec.Controlled).Difference;

        // A secondary's set point never rests, and a ratio has no dynamics of its own.
        bool hasTransient = controller is PidController && controller.Mode != Mode.Cascade;
        return
        [
            controller.Spec.Name,
            controller.IsOpen ? "open loop" : controller.Mode.ToString().ToLowerInvariant(),
            $"{error.Text(score.IntegratedError / 60, 3)} min",
            error.Text(score.LargestError, 3),
            hasTransient && score.Overshoot is { } overshoot ? Percent(overshoot) : None,
            !hasTransient || score.SettlingTime is not { } settling ? None : double.IsFinite(settling) ? Duration(settling) : "not settled",
            units.Of(controller.Spec.Output).Difference.Text(score.Travel, 3),
            Duration(score.TimeSaturated),
        ];
    }

    private static string[] Row(LimitScore score, string remark, DisplayUnit unit)
    {
        var (low, high) = (score.Limit.Low, score.Limit.High);
        return
        [
            score.Variable.Name + remark,
            low is null ? $"up to {Shown(high)}" : high is null ? $"from {Shown(low)}" : $"{Shown(low)} to {Shown(high)}",
            Shown(low is null || score.Highest - high > low - score.Lowest ? score.Highest : score.Lowest),
            Duration(score.TimeBeyond),
        ];

        string Shown(double? value) => unit.Text(value!.Value);
    }
}
