using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;

namespace Reactors.Estimation.Life;

/// <summary>An input that is moved to try other settings, with the limits that it can affect. Disposing puts it back.</summary>
internal sealed class Handle : IDisposable
{
    // K, from the inlet that the train has, where a catalyst states no range.
    private const double Reach = 80;

    // How far beyond a limit a setting counts when it has no steady state.
    private const double Hopeless = 1e3;

    // An excess that is the error of the searches.
    private const double Slack = 1e-3;

    private readonly SteadyTrain steady;
    private readonly Train train;
    private readonly Bed? bed;
    private readonly int input;
    private readonly double held;

    private Handle(SteadyTrain steady, string input, Bed? bed, IEnumerable<Bound> limits)
    {
        this.steady = steady;
        this.bed = bed;
        train = steady.Train;
        this.input = train.Variables.IndexOf(input);
        held = train[this.input];
        Limits = [.. limits.Concat(train.Beds.SelectMany(RangeOf)).Where(limit => Affects(train.Variables.IndexOf(limit.Variable)))];
    }

    public IReadOnlyList<Bound> Limits { get; }

    /// <summary>The least and the greatest setting that are tried.</summary>
    public double Low { get; private init; }

    public double High { get; private init; }

    /// <summary>The variable that is to be least.</summary>
    public string Objective => $"{train.Beds[^1].Name}.Outlet.Dry.CO";

    /// <summary>Null if nothing ahead of the bed sets its temperature, or if the train has no steady state.</summary>
    public static Handle? OfInlet(SteadyTrain steady, Bed bed, IEnumerable<Bound> limits)
    {
        string? input = InputAhead(steady.Train, bed);
        var catalyst = bed.Spec.Catalyst;
        return input is null || !steady.Settle() ? null : new(steady, input, bed, limits)
        {
            Low = catalyst.MinimumTemperature > 0 ? catalyst.MinimumTemperature : bed.Inflow.Temperature - Reach,
            High = double.IsFinite(catalyst.MaximumTemperature) ? catalyst.MaximumTemperature : bed.Inflow.Temperature + Reach,
        };
    }

    public static Handle OfSteam(SteadyTrain steady, IEnumerable<Bound> limits) =>
        new(steady, "Feed.SteamFlow", null, limits) { High = 2 * steady.Train["Feed.SteamFlow"] + steady.Train["Feed.Flow"] / 2 };

    /// <summary>By golden sections, to a ten-thousandth of the interval.</summary>
    public static double Minimum(Func<double, double> function, double low, double high)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2, best = double.Lerp(low, high, ratio), least = function(best);
        for (int i = 0; i < 20; i++)
        {
            double tried = low + high - best, value = function(tried);
            if (value < least)
            {
                (best, tried, least) = (tried, best, value);
            }

            (low, high) = tried < best ? (tried, high) : (low, tried);
        }

        return best;
    }

    /// <summary>The setting that is furthest within some limits, or least beyond them.</summary>
    public double Safest(IReadOnlyList<Bound> limits) => Minimum(value => Excess(value, limits).Size, Low, High);

    /// <summary>How far a setting is beyond the worst of some limits, in tens of kelvins or as a share; negative within them all.</summary>
    public (double Size, Bound? Limit) Excess(double value, IReadOnlyList<Bound> limits) =>
        MoveTo(value) ? Excess(limits) : (Hopeless, null);

    /// <summary>Its CO is NaN if it has no steady state.</summary>
    public Setting At(double value) => MoveTo(value) ? Read() : new(value, double.NaN, null);

    /// <summary>The setting at which the train is settled.</summary>
    public Setting Read() =>
        new(bed?.Inflow.Temperature ?? train[input], train[Objective], Excess(Limits) is ( > Slack, var limit) ? limit : null);

    /// <summary>What an end of the settings stands for, or null.</summary>
    public Bound? BoundAt(double end) =>
        bed is null ? null : new($"{bed.Name}.Inlet.Temperature", end, end == High) { IsOfCatalyst = true };

    public void Dispose() => train[input] = held;

    // The nearest cooler, or else a quench behind the bed before, or else the feed.
    private static string? InputAhead(Train train, Bed bed)
    {
        var ahead = train.Spec.Units.TakeWhile(unit => unit.Name != bed.Name).Reverse().ToList();
        var injections = ahead.TakeWhile(unit => unit is InjectionSpec).Select(unit => $"{unit.Name}.Flow").ToList();
        if (ahead.ElementAtOrDefault(injections.Count) is BedSpec && injections.Find(flow => train[flow] > 0) is { } quench)
        {
            return quench;
        }

        return ahead.Find(unit => unit is not (BedSpec or InjectionSpec)) switch
        {
            null => "Feed.Temperature",
            CoolerSpec { Cooling: SetTemperature } cooler => $"{cooler.Name}.Temperature",
            CoolerSpec exchanger => $"{exchanger.Name}.CoolantTemperature",
            _ => null,
        };
    }

    private static IEnumerable<Bound> RangeOf(Bed bed) => new Bound[]
    {
        new($"{bed.Name}.Hotspot", bed.Spec.Catalyst.MaximumTemperature, IsHigh: true),
        new($"{bed.Name}.ReductionFactor", bed.Spec.Catalyst.MaximumReductionFactor, IsHigh: true),
        new($"{bed.Name}.DewPointMargin", 0, IsHigh: false),
    }.Where(bound => double.IsFinite(bound.Value)).Select(bound => bound with { IsOfCatalyst = true });

    // The table is in the order of the flow, and nothing acts upstream.
    private bool Affects(int variable) => variable == input || (variable > input && !train.Variables[variable].IsInput);

    private (double Size, Bound? Limit) Excess(IReadOnlyList<Bound> limits) =>
        limits.MaxBy(Beyond) is { } worst ? (Beyond(worst), worst) : (-1, null);

    private double Beyond(Bound limit)
    {
        int index = train.Variables.IndexOf(limit.Variable);
        bool isKelvins = train.Variables[index].Quantity is Quantity.Temperature or Quantity.TemperatureDifference;
        double scale = isKelvins ? 10 : Math.Max(Math.Abs(limit.Value), 1e-9);
        return (limit.IsHigh ? 1 : -1) * (train[index] - limit.Value) / scale;
    }

    // A bed's inlet follows its input by the secant method. Where the input is that temperature itself, the first step arrives.
    private bool MoveTo(double value)
    {
        if (bed is null)
        {
            steady.Set(input, value);
            return steady.Settle();
        }

        // For a quench: the flow, in mol/s, that warms the gas by a kelvin.
        double perKelvin = train.Variables[input].Quantity == Quantity.Flow ? -bed.Inflow.Flow / 1500 : 1;
        for (int attempt = 0; attempt < 8; attempt++)
        {
            var (setting, inlet) = (train[input], bed.Inflow.Temperature);
            steady.Set(input, setting + perKelvin * (value - inlet));
            if (!steady.Settle())
            {
                steady.Set(input, setting);
                steady.Settle();
                return false;
            }

            if (Math.Abs(value - bed.Inflow.Temperature) < 1e-3 || Math.Abs(bed.Inflow.Temperature - inlet) < 1e-6)
            {
                break;
            }

            perKelvin = (train[input] - setting) / (bed.Inflow.Temperature - inlet);
        }

        return true;
    }
}
