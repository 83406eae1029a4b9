using MathNet.Numerics.RootFinding;
using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Life;

/// <summary>The train at one setting of a handle.</summary>
/// <param name="Value">A bed's inlet temperature in K, or the steam's flow in mol/s.</param>
/// <param name="OutletCO">In the dry gas that leaves the last bed.</param>
/// <param name="Broken">The limit that it is furthest beyond, or null if it keeps all.</param>
internal sealed record Setting(double Value, double OutletCO, Bound? Broken);

/// <summary>Where to set a handle, the others held.</summary>
/// <param name="Variable">The name under which the advice is offered.</param>
/// <param name="Best">If no setting keeps the limits, that which comes nearest.</param>
/// <param name="Binding">The limit that stops it from doing better, or null.</param>
internal sealed record Advice(string Variable, Setting Present, Setting Best, Bound? Binding)
{
    /// <summary>The bed whose inlet it is; null for the steam.</summary>
    public string? Bed { get; init; }

    /// <summary>How much less CO there is, or for the steam, how much less steam.</summary>
    public double Gain => Bed is null ? Present.Value - Best.Value : Present.OutletCO - Best.OutletCO;

    /// <summary>False if no setting keeps the limits. For an inlet, that on the outlet's CO does not count here.</summary>
    public bool IsWithinLimits { get; init; } = true;

    /// <summary>Settings around the present and the best one.</summary>
    public IReadOnlyList<Setting> Curve { get; init; } = [];
}

/// <summary>Finds the best inlet temperatures and the least steam of a train, within its limits and its catalysts' ranges.</summary>
internal sealed class Advisor(SteadyTrain steady, IReadOnlyList<Bound> limits)
{
    // K, on either side of the present and the best inlet.
    private const double CurveMargin = 15;
    private const int CurvePoints = 31, SteamSteps = 100;

    private readonly Train train = steady.Train;

    /// <summary>Leaves the train's inputs as they were. Empty if they have no steady state.</summary>
    public IReadOnlyList<Advice> Advise() =>
        [.. train.Beds.Select(BestInlet).Append(LeastSteam()).OfType<Advice>()];

    private static double Root(Func<double, double> function, double from, double to) =>
        Brent.TryFindRoot(function, Math.Min(from, to), Math.Max(from, to), 1e-7, 60, out double root) ? root : to;

    private Advice? BestInlet(Bed bed)
    {
        using var handle = Handle.OfInlet(steady, bed, limits);
        if (handle is null)
        {
            return null;
        }

        var present = handle.Read();

        // The limit on the outlet's CO is kept at the least CO if it is kept at all.
        var others = handle.Limits.Where(limit => limit.Variable != handle.Objective || !limit.IsHigh).ToList();
        double safest = handle.Safest(others), best = safest;
        Bound? binding = null;
        bool isWithinLimits = handle.Excess(safest, others).Size <= 0;
        if (isWithinLimits)
        {
            var (low, high) = (Edge(handle, others, safest, handle.Low), Edge(handle, others, safest, handle.High));
            best = Handle.Minimum(value => handle.At(value).OutletCO, low.Value, high.Value);
            double near = 1e-3 * (handle.High - handle.Low);
            (best, binding) = new[] { low, high }.FirstOrDefault(edge => Math.Abs(edge.Value - best) < near, (best, null));
        }

        double from = Math.Max(Math.Min(best, present.Value) - CurveMargin, handle.Low);
        double to = Math.Min(Math.Max(best, present.Value) + CurveMargin, handle.High);
        var inlets = Enumerable.Range(0, CurvePoints).Select(i => double.Lerp(from, to, i / (CurvePoints - 1.0))).Append(best);
        return new($"{bed.Name}.{LifeVariables.BestInlet}", present, handle.At(best), binding)
        {
            Bed = bed.Name,
            IsWithinLimits = isWithinLimits,
            Curve = [.. inlets.Distinct().Order().Select(handle.At)],
        };
    }

    private Advice? LeastSteam()
    {
        using var handle = Handle.OfSteam(steady, limits);
        if (!steady.Settle())
        {
            return null;
        }

        var present = handle.Read();
        double step = handle.High / SteamSteps;

        // Step by step from the present flow: a reformer with no steam at all makes no CO, and would seem to keep its limit.
        double[] rising = [.. Enumerable.Range(0, SteamSteps + 1).Select(i => i * step)];
        var nearestFirst = rising.Append(present.Value)
            .Where(flow => flow >= present.Value / 2)
            .OrderBy(flow => Math.Abs(flow - present.Value));
        double enough = nearestFirst.FirstOrDefault(Keeps, double.NaN);
        if (double.IsNaN(enough))
        {
            return new(LifeVariables.LeastSteam, present, present, null) { IsWithinLimits = false };
        }

        double tooLittle = rising.Reverse().FirstOrDefault(flow => flow < enough && !Keeps(flow));
        var (least, binding) = Edge(handle, handle.Limits, Math.Min(tooLittle + step, enough), tooLittle);
        return new(LifeVariables.LeastSteam, present, handle.At(least), binding);

        bool Keeps(double flow) => handle.Excess(flow, handle.Limits).Size <= 0;
    }

    // How far a handle can go from a setting that keeps the limits towards one of its ends, and what stops it.
    private static (double Value, Bound? Limit) Edge(Handle handle, IReadOnlyList<Bound> limits, double inside, double end)
    {
        if (handle.Excess(end, limits).Size <= 0)
        {
            return (end, handle.BoundAt(end));
        }

        double edge = Root(value => handle.Excess(value, limits).Size, end, inside);
        return (edge, handle.Excess(edge, limits).Limit);
    }
}
