using MathNet.Numerics.Statistics;
using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>How much the train has run since its history began, in years.</summary>
/// <param name="Throughput">The time on stream, weighted by the flow over that of the plant file. Poison comes with the gas.</param>
internal readonly record struct Wear(double OnStream, double Throughput)
{
    /// <summary>s.</summary>
    public const double Year = 365.25 * 86_400;
}

/// <summary>Hours or weeks in which the train ran at much the same inputs.</summary>
/// <param name="Wear">At its middle.</param>
/// <param name="Readings">Each meter's mean in SI, or NaN.</param>
internal sealed record SteadyPeriod(DateTimeOffset Start, DateTimeOffset End, int Hours, Wear Wear, double[] Readings)
{
    /// <summary>If the train stood long enough before it for a change of catalyst: the wear at that stop.</summary>
    public Wear? Restart { get; init; }

    public DateTimeOffset Middle => Start + (End - Start) / 2;
}

/// <summary>Condenses a history into a few well-averaged steady periods, so that a fit to all of it is cheap.</summary>
internal sealed class SteadyPeriods
{
    private const int MostPeriods = 80, FewestPeriods = 8, HoursForAPeriod = 96, BlocksInAPeriod = 16;

    // Below this share of the plant file's flow, of gas or of steam, the train is not on stream.
    private const double LeastLoad = 0.25;

    // After a start, the vessels and pipes are still warming.
    private const int SettlingHours = 12;

    // What counts as a clear change of an input: in K, as a share, and for a fraction near zero.
    private const double ClearKelvins = 2, ClearShare = 0.04, ClearFraction = 0.002;

    // An hour that differs from the one before by more than so many clear changes is not steady.
    private const double Upset = 2.5;

    // A reading this many median deviations from its block's median is a spike, or an analyser on span gas.
    private const double Wild = 8;

    // Far above any other cost of joining two periods.
    private const double AcrossAStop = 1e12;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1), LongStop = TimeSpan.FromHours(24);

    private readonly Campaign campaign;
    private readonly (int Meter, double Clear)[] inputs;
    private readonly (int Meter, double Design)[] flows;

    public SteadyPeriods(Campaign campaign, Train design)
    {
        this.campaign = campaign;
        var metered = campaign.Meters.Index()
            .Where(meter => design.Variables[meter.Item.Variable].IsInput)
            .Select(meter => (meter.Index, Variable: design.Variables[meter.Item.Variable], Design: design[meter.Item.Variable]))
            .ToList();
        inputs = [.. metered.Select(input => (input.Index, ClearChange(input.Variable, input.Design)))];
        flows =
        [
            .. metered.Where(input => input is { Variable.Name: "Feed.Flow" or "Feed.SteamFlow", Design: > 0 })
                .OrderBy(input => input.Variable.Name, StringComparer.Ordinal)
                .Select(input => (input.Index, input.Design)),
        ];

        var steady = SteadyHours();
        int count = Math.Clamp(steady.Count / HoursForAPeriod, FewestPeriods, MostPeriods);
        Periods = Join(Blocks(steady, Math.Max(steady.Count / (count * BlocksInAPeriod), 1)), count);
    }

    public IReadOnlyList<SteadyPeriod> Periods { get; }

    /// <summary>At the end of the history.</summary>
    public Wear Wear { get; private set; }

    private static double ClearChange(Variable variable, double design) => variable.Quantity switch
    {
        Quantity.Temperature => ClearKelvins,
        Quantity.Fraction => Math.Max(ClearShare * design, ClearFraction),
        _ => design > 0 ? ClearShare * design : double.PositiveInfinity,
    };

    private static double MeanWithoutSpikes(IEnumerable<double> readings)
    {
        double[] known = [.. readings.Where(double.IsFinite)];
        double median = known.Median(), deviation = known.Select(value => Math.Abs(value - median)).Median();
        return known.Where(value => deviation == 0 || Math.Abs(value - median) <= Wild * deviation).Mean();
    }

    private static SteadyPeriod Joined(SteadyPeriod first, SteadyPeriod second)
    {
        double share = (double)second.Hours / (first.Hours + second.Hours);
        return first with
        {
            End = second.End,
            Hours = first.Hours + second.Hours,
            Wear = new(Mean(first.Wear.OnStream, second.Wear.OnStream), Mean(first.Wear.Throughput, second.Wear.Throughput)),
            Readings = [.. first.Readings.Zip(second.Readings, Mean)],
        };

        double Mean(double a, double b) => double.IsNaN(a + b) ? double.MaxNumber(a, b) : double.Lerp(a, b, share);
    }

    // The flow over the plant file's: 0 in a stop, and NaN if it is not known.
    private double LoadIn(LoggedHour hour)
    {
        if (flows.Any(flow => hour.Readings[flow.Meter] < LeastLoad * flow.Design))
        {
            return 0;
        }

        bool showsAnything = Array.Exists(hour.Readings, double.IsFinite);
        return flows is [var gas, ..] ? hour.Readings[gas.Meter] / gas.Design : showsAnything ? 1 : double.NaN;
    }

    // Through a hole in the history, the train is taken to go on as it was.
    private List<SteadyPeriod> SteadyHours()
    {
        List<SteadyPeriod> steady = [];
        LoggedHour? before = null;
        Wear? restart = null;
        double load = 0;
        var (settledAt, ranAt) = (DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        foreach (var hour in campaign.Hours.Where(hour => !double.IsNaN(LoadIn(hour))))
        {
            Run(before is null ? TimeSpan.Zero : hour.Start - before.Start, load);
            load = LoadIn(hour);
            if (load == 0)
            {
                settledAt = hour.Start + (SettlingHours + 1) * Hour;
            }
            else
            {
                restart = hour.Start - ranAt > LongStop ? Wear : restart;
                ranAt = hour.Start;
            }

            if (load > 0 && hour.Start >= settledAt && (before is null || Distance(hour.Readings, before.Readings).Largest <= Upset))
            {
                steady.Add(new(hour.Start, hour.Start + Hour, 1, Wear, hour.Readings) { Restart = restart });
                restart = null;
            }

            before = hour;
        }

        Run(Hour, load);
        return steady;
    }

    private void Run(TimeSpan time, double load)
    {
        double years = time.TotalSeconds / Wear.Year;
        Wear = new(Wear.OnStream + (load > 0 ? years : 0), Wear.Throughput + load * years);
    }

    private List<SteadyPeriod> Blocks(List<SteadyPeriod> hours, int length)
    {
        List<SteadyPeriod> blocks = [];
        for (int first = 0, next = 1; first < hours.Count; next++)
        {
            if (next == hours.Count || next - first == length || hours[next].Start > hours[next - 1].End)
            {
                var block = hours[first..next];
                double[] means = [.. campaign.Meters.Select((_, i) => MeanWithoutSpikes(block.Select(hour => hour.Readings[i])))];
                blocks.Add(
                    block[0] with { End = block[^1].End, Hours = block.Count, Wear = block[block.Count / 2].Wear, Readings = means });
                first = next;
            }
        }

        return blocks;
    }

    // Ward's method, among neighbours in time: the pair that is joined next is that which hides the least variation.
    private List<SteadyPeriod> Join(List<SteadyPeriod> periods, int count)
    {
        double usualLength = Wear.OnStream / count;
        List<double> costs = [.. periods.Zip(periods.Skip(1), Cost)];
        while (periods.Count > count)
        {
            int i = costs.IndexOf(costs.Min());
            periods[i] = Joined(periods[i], periods[i + 1]);
            periods.RemoveAt(i + 1);
            costs.RemoveAt(i);
            for (int near = Math.Max(i - 1, 0); near <= i && near < costs.Count; near++)
            {
                costs[near] = Cost(periods[near], periods[near + 1]);
            }
        }

        return periods;

        double Cost(SteadyPeriod first, SteadyPeriod second)
        {
            double apart = Math.Pow(2 * (second.Wear.OnStream - first.Wear.OnStream) / usualLength, 2);
            double weight = (double)first.Hours * second.Hours / (first.Hours + second.Hours);
            bool mayBeAnotherCharge = second.Restart is not null
                || campaign.Loaded.Values.Any(loaded => first.Middle < loaded && loaded <= second.Middle);
            return weight * (apart + Distance(first.Readings, second.Readings).Squared + (mayBeAnotherCharge ? AcrossAStop : 0));
        }
    }

    // Between two sets of inputs, in clear changes.
    private (double Largest, double Squared) Distance(double[] first, double[] second)
    {
        double largest = 0, squared = 0;
        foreach (var (meter, clear) in inputs)
        {
            double changes = double.MaxNumber(Math.Abs(first[meter] - second[meter]) / clear, 0);
            largest = Math.Max(largest, changes);
            squared += changes * changes;
        }

        return (largest, squared);
    }
}
