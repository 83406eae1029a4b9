using System.Collections.Immutable;

namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>What is wrong with an instrument: its reading, given the hour and the right reading. NaN is a bad one.</summary>
internal delegate double Fault(double hours, double reading);

/// <summary>The story of a simulated plant: what its beds are really like, what its feed does, and which instruments fail.</summary>
internal sealed record Day(int Seed, double Hours)
{
    public static BedTruth HighShift { get; } = new("HTS", 4, 4.5, Rate: 40, Reference: 654, Energy: 75e3, HeatCapacity: 1.05e6);

    public static BedTruth LowShift { get; } = new("LTS", 4, 4, Rate: 110, Reference: 473, Energy: 40e3, HeatCapacity: 0.9e6);

    /// <summary>The high-temperature bed, and the low-temperature one if there is one.</summary>
    public ImmutableArray<BedTruth> Beds { get; init; } = [HighShift];

    /// <summary>1 for a plant whose feed never rests, 0 for a steady one.</summary>
    public double Liveliness { get; init; } = 1;

    /// <summary>A further factor on how much the feed's composition moves.</summary>
    public double CompositionSwings { get; init; } = 1;

    /// <summary>A factor on both flows, by hour.</summary>
    public Func<double, double> Load { get; init; } = _ => 1;

    /// <summary>A further factor on the steam, by hour.</summary>
    public Func<double, double> Steam { get; init; } = _ => 1;

    /// <summary>m by which a thermowell may sit from its stated depth.</summary>
    public double Misplacement { get; init; }

    /// <summary>K added to the feed's temperature, by hour.</summary>
    public Func<double, double> Heating { get; init; } = _ => 0;

    /// <summary>K, between the beds.</summary>
    public double Cooler { get; init; } = 478.15;

    /// <summary>s.</summary>
    public double ThermowellLag { get; init; }

    /// <summary>Each tag's fault. They are made anew for each run, since some have a memory.</summary>
    public ImmutableList<(string Tag, Func<Fault> Make)> Faults { get; init; } = [];

    public Day With(string tag, Fault fault) => this with { Faults = Faults.Add((tag, () => fault)) };

    public Day Drifting(string tag, double from, double perHour, double until = double.MaxValue) =>
        With(tag, (hours, reading) => hours >= from && hours < until ? reading + perHour * (hours - from) : reading);

    public Day Shifted(string tag, double from, double by, double until = double.MaxValue) =>
        With(tag, (hours, reading) => hours >= from && hours < until ? reading + by : reading);

    public Day Scaled(string tag, double from, double factor, double until = double.MaxValue) =>
        With(tag, (hours, reading) => hours >= from && hours < until ? reading * factor : reading);

    public Day WithBed(int bed, Func<BedTruth, BedTruth> change) => this with { Beds = Beds.SetItem(bed, change(Beds[bed])) };

    /// <summary>Stray heat about a relative depth, which comes within <paramref name="rise"/> hours and goes within ten minutes.</summary>
    /// <param name="kelvin">By how much it would warm the usual flow.</param>
    public Day Heated(int bed, double depth, double kelvin, double from, double until, double rise = 0.3)
    {
        const double HeatFlow = 51e3, Width = 0.08;
        double Level(double hour) => Math.Clamp(Math.Min((hour - from) / rise, 1 - 6 * (hour - until)), 0, 1);
        double Shape(double z) => Math.Max(0, 1 - Math.Abs(z - depth) / Width) / Width;
        return WithBed(bed, truth => truth with { StrayHeat = (hour, z) => kelvin * HeatFlow / truth.Length * Level(hour) * Shape(z) });
    }

    public Day Bypassed(int bed, double share, double from, double until, bool joinsLate = false) =>
        WithBed(bed, truth => truth with { Bypass = hour => hour >= from && hour < until ? share : 0, JoinsLate = joinsLate });

    public Day Bad(string tag, double from, double until) => Shifted(tag, from, double.NaN, until);

    public Day Stuck(string tag, double from, double until = double.MaxValue) =>
        Holding(tag, (hours, _) => hours >= from && hours < until);

    /// <summary>As a historian stores it: a new value only once it has left the deadband.</summary>
    public Day Compressed(string tag, double deadband) => Holding(tag, (_, change) => Math.Abs(change) < deadband);

    /// <summary>A day with its own catalyst, poisoned inlet, heat capacity, heat loss, thermowells and meter gains.</summary>
    public static Day Varied(int seed, double hours, int beds = 1)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        BedTruth Vary(BedTruth bed)
        {
            var (reach, poisoned, decay) = (Between(0.05, 0.2), Between(0, 0.8), Between(0, 0.006));
            return bed with
            {
                Rate = bed.Rate * Math.Exp(Between(-0.3, 0.6)),
                Energy = bed.Energy * Between(0.8, 1.25),
                HeatCapacity = bed.HeatCapacity * Between(0.85, 1.15),
                SteamOrder = Between(0, 0.6),
                PressureOrder = Between(0.3, 0.9),
                WallLoss = Between(0, 2.5),
                Cells = random.Next(80, 160),
                Activity = (hour, depth) => Math.Exp(-decay * hour) * (1 - poisoned * Math.Exp(-depth / (reach + hour / 1000))),
            };
        }

        var (gas, steam) = (Between(0.97, 1.03), Between(0.97, 1.03));
        return new Day(seed, hours) { Beds = [.. new[] { HighShift, LowShift }.Take(beds).Select(Vary)], ThermowellLag = Between(0, 30) }
            .With("FI100", (_, reading) => reading * gas)
            .With("FI101", (_, reading) => reading * steam);
    }

    /// <summary>A varied day in two vessels with balls and steel, misplaced thermowells, and analysers that are up to 1.5 % off.</summary>
    public static Day InVessels(int seed, double hours)
    {
        var random = new Random(~seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

        // A weaker first bed would leave so much CO that the second runs hotter than copper stands.
        var day = Varied(seed, hours, beds: 2).WithBed(0, bed => bed with { Rate = 1.5 * bed.Rate });
        return (day with
        {
            Beds = [.. day.Beds.Select(bed => bed with { Balls = Between(0.1, 0.6), ShellTransfer = Between(20, 120) })],
            Steam = _ => 2,
            Cooler = 471.15,
            CompositionSwings = 0.3,
            Misplacement = 0.04,
            ThermowellLag = Between(10, 60),
        }).Scaled("AI110", -9, Between(0.985, 1.015)).Scaled("AI210", -9, Between(0.985, 1.015));
    }

    private Day Holding(string tag, Func<double, double, bool> holds)
    {
        return this with { Faults = Faults.Add((tag, Make)) };

        Fault Make()
        {
            double held = double.NaN;
            return (hours, reading) => held = !double.IsNaN(held) && holds(hours, reading - held) ? held : reading;
        }
    }
}
