using Reactors.Plant.Control;
using Reactors.Plant.Description;
using Reactors.Plant.Simulation;
using static Reactors.Offline.Reports.Figures;

namespace Reactors.Offline.Reports;

/// <summary>The scores with which a closed-loop run ends.</summary>
internal static class ScoreTables
{
    /// <summary>None for a plant without controllers.</summary>
    /// <param name="openLoop">The same run with every loop open, whose rows then stand below the others.</param>
    public static Table[] For(Simulator simulator, Simulator? openLoop = null)
    {
        if (simulator.Components.OfType<Scorecard>().FirstOrDefault() is not { Duration.TotalSeconds: > 0 and var seconds } closed)
        {
            return [];
        }

        var open = openLoop?.Components.OfType<Scorecard>().Single();
        return
        [
            new(
                $"Controller scores over {Duration(seconds)}",
                ["Controller", "Mode", "Integrated error", "Largest error", "Overshoot", "Settling time", "Actuator travel", "Saturated"],
                [.. closed.Loops.Concat(open?.Loops ?? []).Select(loop => Row(loop.Controller, loop.Score))]),
            new(
                "Limits",
                ["Variable", "Limit", "Worst value", "Time beyond"],
                [.. closed.Limits.Select(limit => Row(limit, "")), .. open?.Limits.Select(limit => Row(limit, ", open loop")) ?? []]),
        ];
    }

    private static string[] Row(Controller controller, LoopScore score)
    {
        var error = controller.Spec.Controlled.Difference;

        // A secondary's set point never rests, and a ratio has no dynamics of its own.
        bool hasTransient = controller is PidController && controller.Mode != Mode.Cascade;
        return
        [
            controller.Spec.Name,
            controller.IsOpen ? "open loop" : controller.Mode.ToString().ToLowerInvariant(),
            $"{Of(score.IntegratedError / 60, error, 3)} min",
            Of(score.LargestError, error, 3),
            hasTransient && score.Overshoot is { } overshoot ? Percent(overshoot) : None,
            !hasTransient || score.SettlingTime is not { } settling ? None : double.IsFinite(settling) ? Duration(settling) : "not settled",
            Of(score.Travel, controller.Spec.Output.Difference, 3),
            Duration(score.TimeSaturated),
        ];
    }

    private static string[] Row(LimitScore score, string remark)
    {
        var (low, high) = (score.Limit.Low, score.Limit.High);
        return
        [
            score.Variable.Name + remark,
            low is null ? $"up to {Shown(high)}" : high is null ? $"from {Shown(low)}" : $"{Shown(low)} to {Shown(high)}",
            Shown(low is null || score.Highest - high > low - score.Lowest ? score.Highest : score.Lowest),
            Duration(score.TimeBeyond),
        ];

        string Shown(double? value) => Of(value!.Value, score.Variable.Quantity);
    }
}
