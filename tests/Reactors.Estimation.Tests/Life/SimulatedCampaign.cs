using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Estimation.Tests.Life;

internal enum Metering
{
    /// <summary>Two beds, with an analyser on the feed and behind each.</summary>
    Full,

    /// <summary>Natural gas and steam to a reformer, two beds, and one analyser at the end.</summary>
    Lean,

    /// <summary>The low-temperature bed alone.</summary>
    CopperAlone,

    /// <summary>The high-temperature bed alone.</summary>
    IronAlone,
}

/// <summary>What was true on a day. The CO is that of the last bed, at the design feed.</summary>
/// <param name="OnStream">Days.</param>
/// <param name="Activities">Of each bed.</param>
/// <param name="Curve">The CO for each inlet temperature in K that keeps the other limits.</param>
internal sealed record TrueDay(double OnStream, double[] Activities, double Front, IReadOnlyList<(double Inlet, double CO)> Curve)
{
    public double LeastCO => Curve.Min(point => point.CO);
}

/// <summary>Years of a plant of <see cref="UnlikeBed"/>s, whose laws, ageing, meter errors and load all follow from a seed.</summary>
internal sealed class SimulatedCampaign
{
    public static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private const int StopDays = 12;
    private const double CopperHotspot = 518.15, IronHotspot = 740, DewMargin = 20;

    private static readonly double[] ProbeDepths = [0.1, 0.3, 0.5, 0.8];

    private readonly Random random;
    private readonly Train described;
    private readonly Train? reformer;
    private readonly UnlikeBed[] beds;
    private readonly string[] inputs;
    private readonly List<(string Variable, double Error, Func<double> Truth)> meters = [];
    private readonly Dictionary<string, double> values = [];
    private readonly GasStream[] outlets;
    private readonly List<LoggedHour> hours = [];
    private readonly Dictionary<int, TrueDay> truth = [];

    /// <param name="changeDay">When the last bed's catalyst is changed, in a stop that ends then.</param>
    public SimulatedCampaign(int seed, Metering metering, int days, int changeDay = int.MaxValue, int hoursApart = 6)
    {
        random = new(seed);
        described = new(Describe(metering));
        described.Settle();
        reformer = metering == Metering.Lean ? new(described.Spec with { Units = [.. described.Spec.Units.Take(2)] }) : null;
        beds = [.. described.Beds.Select(NewBed)];
        outlets = new GasStream[beds.Length];
        string[] feed = reformer is null ? ["Feed.Temperature", "Feed.CO"] : ["Reformer.Temperature", "Boiler.Temperature"];
        inputs =
            ["Feed.Flow", "Feed.SteamFlow", "Feed.Pressure", .. feed, .. beds.Length > 1 ? ["Cooler.Temperature"] : Array.Empty<string>()];
        AddMeters();
        Run(days, changeDay, hoursApart);
    }

    public string LastBed => described.Beds[^1].Name;

    /// <summary>Known for every tenth day.</summary>
    public TrueDay this[int day] => truth[day];

    /// <summary>The history up to a day, with a limit on the last bed's CO.</summary>
    public Campaign Until(int day, double limit) => new(
        described.Spec,
        [.. meters.Select(meter => new Meter(meter.Variable, described.Variables.IndexOf(meter.Variable)))],
        [
            new($"{LastBed}.Outlet.Dry.CO", limit, IsHigh: true),
            new($"{LastBed}.Hotspot", HottestAllowed, IsHigh: true),
            new($"{LastBed}.DewPointMargin", DewMargin, IsHigh: false),
        ],
        [.. hours.Where(hour => hour.Start < Start.AddDays(day))]);

    private double HottestAllowed => LastBed == "LTS" ? CopperHotspot : IronHotspot;

    private static TrainSpec Describe(Metering metering)
    {
        var iron = Bed("HTS", Catalyst.FeCr, 3.5, 0.003);
        var copper = Bed("LTS", Catalyst.CuZnO, 3, 0.002);
        var cooler = new CoolerSpec { Name = "Cooler", Cooling = new SetTemperature(476) };
        var syngas = new FeedSpec
        {
            Basis = FeedBasis.Dry,
            Temperature = 620,
            Pressure = 28e5,
            Flow = 970,
            SteamFlow = 540,
            Composition = new((Species.CO, 0.13), (Species.CO2, 0.09), (Species.H2, 0.74), (Species.CH4, 0.04)),
        };
        var shifted = new Composition((Species.CO, 0.028), (Species.CO2, 0.17), (Species.H2, 0.766), (Species.CH4, 0.036));
        var naturalGas = new Composition((Species.CH4, 0.94), (Species.C2H6, 0.04), (Species.N2, 0.02));
        return metering switch
        {
            Metering.Full => new(syngas, [iron, cooler, copper]),
            Metering.IronAlone => new(syngas, [iron]),
            Metering.CopperAlone => new(syngas with { Temperature = 476, Flow = 1065, SteamFlow = 445, Composition = shifted }, [copper]),
            _ => new(
                syngas with { Temperature = 790, Flow = 253, SteamFlow = 817, Composition = naturalGas },
                [
                    new ReformerSpec { Name = "Reformer", Temperature = 1133, Approach = 10 },
                    cooler with { Name = "Boiler", Cooling = new SetTemperature(620) },
                    iron,
                    cooler,
                    copper,
                ]),
        };

        static BedSpec Bed(string name, Catalyst catalyst, double length, double radius) => new()
        {
            Name = name,
            Diameter = 4,
            Length = length,
            Catalyst = catalyst,
            PelletRadius = radius,
            Probes = [.. ProbeDepths.Select((depth, i) => new Probe($"T{i + 1}", depth * length))],
        };
    }

    private UnlikeBed NewBed(Bed bed) => new(random)
    {
        Design = bed.Inflow,
        Size = bed.Name == "LTS" ? random.Between(5, 8) : random.Between(1.1, 1.8),
        Sintering = bed.Name == "LTS" ? random.Between(0.15, 1.2) : random.Between(0.1, 0.6),
        Poisoning = bed == described.Beds[^1] ? random.Between(0.06, 0.22) : 0,
    };

    private bool IsTemperature(string variable) =>
        described.Variables[described.Variables.IndexOf(variable)].Quantity == Quantity.Temperature;

    private void AddMeters()
    {
        foreach (string input in inputs)
        {
            Add(input, input.EndsWith("Flow", StringComparison.Ordinal) ? 0.02 : 0.01, () => values[input]);
        }

        foreach (var (i, bed) in described.Beds.Index())
        {
            foreach (var probe in bed.Spec.Probes)
            {
                double depth = (probe.Depth + random.Between(-0.04, 0.04)) / bed.Spec.Length;
                Add($"{bed.Name}.{probe.Name}", 0, () => beds[i].TemperatureAt(depth));
            }

            Add($"{bed.Name}.Outlet.Temperature", 0, () => outlets[i].Temperature);
            if (reformer is null || i == beds.Length - 1)
            {
                Add($"{bed.Name}.Outlet.Dry.CO", 0.015, () => outlets[i].Composition.Dry()[Species.CO]);
            }
        }

        void Add(string variable, double gain, Func<double> truth) =>
            meters.Add((variable, random.Between(-1, 1) * (IsTemperature(variable) ? 0.8 : gain), truth));
    }

    // Every few weeks the plant moves to another load, steam ratio and inlets. The inlets are raised as the years pass.
    private void Run(int days, int changeDay, int hoursApart)
    {
        int spell = random.Next(100, 450), stop = random.Next(50, 500);
        double onStream = 0, load = 1, ethane = 0.04;
        for (int hour = 0; hour <= 24 * days; hour += hoursApart)
        {
            int day = hour / 24;
            if (hour % 240 == 0)
            {
                truth[day] = new(onStream, [.. beds.Select(bed => bed.Activity)], beds[^1].Front, Curve());
            }

            if (hour == 0 || random.NextDouble() < hoursApart / (30.0 * 24))
            {
                load = random.Between(0.85, 1.12);
                ethane = random.Between(0.03, 0.05);
                foreach (string input in inputs)
                {
                    values[input] = Operated(input, load, day);
                }
            }

            bool stands = (day >= stop && day < stop + 3) || (day >= changeDay - StopDays && day < changeDay);
            if (stands && day == changeDay - 1)
            {
                beds[^1].Renew();
            }

            Pass(input => values[input], ethane);
            hours.Add(new(Start.AddHours(hour), [.. meters.Select(meter => stands && meter.Variable == "Feed.Flow" ? 0 : Reading(meter))]));
            onStream += stands ? 0 : hoursApart / 24.0;
            foreach (var bed in stands ? [] : beds)
            {
                bed.Age(hoursApart / 8766.0, day >= spell && day < spell + 15 ? 5 * load : load);
            }
        }
    }

    private double Operated(string input, double load, int day) => input switch
    {
        "Feed.Flow" => described[input] * load,
        "Feed.SteamFlow" => described[input] * load * random.Between(0.95, 1.05),
        _ when IsTemperature(input) => described[input] + random.Between(-3, 3) + day / 150.0,
        _ => described[input] * random.Between(0.99, 1.01),
    };

    private double Reading((string Variable, double Error, Func<double> Truth) meter) => IsTemperature(meter.Variable)
        ? meter.Truth() + meter.Error + 0.2 * random.Normal()
        : meter.Truth() * (1 + meter.Error + 0.005 * random.Normal());

    // Returns what enters the last bed.
    private GasStream Pass(Func<string, double> valueOf, double ethane)
    {
        GasStream gas;
        if (reformer is null)
        {
            var dry = described.Spec.Feed.Composition.With(Species.CO, valueOf("Feed.CO")).Normalized();
            var wet = valueOf("Feed.Flow") * dry + valueOf("Feed.SteamFlow") * Composition.Pure(Species.H2O);
            gas = new(valueOf("Feed.Temperature"), valueOf("Feed.Pressure"), wet.Total, wet.Normalized());
        }
        else
        {
            foreach (string input in inputs.Except(["Cooler.Temperature"]))
            {
                reformer[input] = valueOf(input);
            }

            reformer["Feed.C2H6"] = ethane;
            reformer.Settle();
            gas = reformer.Streams[^1];
        }

        if (beds.Length > 1)
        {
            outlets[0] = beds[0].Pass(gas);
            gas = outlets[0] with { Temperature = valueOf("Cooler.Temperature") };
        }

        outlets[^1] = beds[^1].Pass(gas);
        return gas;
    }

    private List<(double, double)> Curve()
    {
        var gas = Pass(input => described[input], 0.04);
        double coldest = Math.Max(
            Water.DewPoint(gas.Composition[Species.H2O] * gas.Pressure) + DewMargin, described.Beds[^1].Spec.Catalyst.MinimumTemperature);
        List<(double, double)> curve = [];
        for (double inlet = coldest;
            beds[^1].Pass(gas with { Temperature = inlet }) is var outlet && outlet.Temperature <= HottestAllowed;
            inlet++)
        {
            curve.Add((inlet, outlet.Composition.Dry()[Species.CO]));
        }

        return curve;
    }
}
