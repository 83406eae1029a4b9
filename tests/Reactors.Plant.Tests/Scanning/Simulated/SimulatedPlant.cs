using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>One scan's worth of the simulated plant: what its tags showed, and what was true, in SI by variable.</summary>
internal sealed record Snapshot(double Hours, TagReading[] Readings, IReadOnlyDictionary<string, double> Truth);

/// <summary>Plays a <see cref="Day"/> on the tags of a plant file.</summary>
internal sealed class SimulatedPlant
{
    private const double Step = 2.5;

    // The noise of the input tags, in their own units.
    private static readonly Dictionary<string, double> InputNoise = new()
    {
        ["TI100"] = 0.15,
        ["PI100"] = 0.01,
        ["FI100"] = 250,
        ["FI101"] = 0.12,
        ["AI100"] = 0.03,
        ["AI101"] = 0.02,
        ["AI102"] = 0.1,
        ["TI200"] = 0.15,
        ["HV200"] = 0,
    };

    private readonly PlantSpec plant;
    private readonly Day day;
    private readonly Random random;
    private readonly LumpedBed[] beds;
    private readonly Wandering[] feed;
    private readonly Dictionary<string, double> truth = [];

    private SimulatedPlant(PlantSpec plant, Day day)
    {
        (this.plant, this.day, random) = (plant, day, new(day.Seed));
        beds = [.. day.Beds.Select(bed => new LumpedBed(bed, bed.Reference))];
        feed = [new(7, 1.2), new(0.005, 0.007), new(0.12, 0.015), new(0.04, 0.015), new(0.05, 0.015), new(0, 0.02), new(4, 0.5)];
    }

    public static List<Snapshot> Play(PlantSpec plant, Day day) => [.. new SimulatedPlant(plant, day).Snapshots()];

    private IEnumerable<Snapshot> Snapshots()
    {
        double scan = plant.Scan.TotalSeconds;
        var meters = plant.Inputs.Concat(plant.Measurements).Select(MeterFor).ToList();
        for (int i = (int)(-2 * 3600 / scan); i <= day.Hours * 3600 / scan; i++)
        {
            double hours = i * scan / 3600;
            var gas = Feed(hours, scan);
            Observe();
            TagReading[] readings = [.. meters.Select(meter => meter(hours))];
            if (i >= 0)
            {
                yield return new(hours, readings, new Dictionary<string, double>(truth));
            }

            Advance(gas, hours, scan);
            if (hours < -1)
            {
                Array.ForEach(beds, bed => bed.Soak());
            }
        }
    }

    private Gas Feed(double hours, double scan)
    {
        double[] moved = [.. feed.Select(input => day.Liveliness * input.Next(this, scan))];
        double flow = 1065.8 * (1 + moved[2]) * day.Load(hours);
        double steam = 462.6 * (1 + moved[2]) * (1 + moved[3]) * day.Load(hours) * day.Steam(hours);
        var (co, co2, inert) = (0.163 * (1 + day.CompositionSwings * moved[4]), 0.0696 * (1 + day.CompositionSwings * moved[5]), 0.0359);
        double h2 = 1 - co - co2 - inert;
        var gas = new Gas(
            626.15 + moved[0] + day.Heating(hours), 28.01 * (1 + moved[1]), flow * co, steam, flow * co2, flow * h2, flow * inert);
        (truth["Feed.Temperature"], truth["Feed.Pressure"]) = (gas.Temperature, gas.Pressure * 1e5);
        (truth["Feed.Flow"], truth["Feed.SteamFlow"], truth["Cooler.Temperature"]) = (flow, steam, day.Cooler + moved[6]);
        (truth["Feed.CO"], truth["Feed.CO2"], truth["Feed.H2"]) = (co, co2, h2);
        return gas;
    }

    private void Advance(Gas gas, double hours, double scan)
    {
        foreach (var bed in beds)
        {
            bed.Age(Math.Max(hours, 0));
        }

        int steps = (int)Math.Ceiling(scan * beds.Max(bed => bed.Truth.Cells) / 100 / Step);
        for (int i = 0; i < steps; i++)
        {
            beds[0].Step(gas, scan / steps);
            beds.ElementAtOrDefault(1)?.Step(beds[0].Outlet with { Temperature = truth["Cooler.Temperature"] }, scan / steps);
        }
    }

    private void Observe()
    {
        foreach (var (bed, spec) in beds.Zip(plant.Train.Units.OfType<Model.Beds.BedSpec>()))
        {
            truth[$"{spec.Name}.Hotspot"] = bed.Hotspot;
            truth[$"{spec.Name}.PressureDrop"] = bed.PressureDrop;
            truth[$"{spec.Name}.Bypass"] = bed.Bypass;
            truth[$"{spec.Name}.Outlet.Temperature"] = bed.OutletTemperature;
            truth[$"{spec.Name}.Outlet.Dry.CO"] = bed.Outlet.DryCO;
            foreach (var probe in spec.Probes)
            {
                truth[$"{spec.Name}.{probe.Name}"] =
                    bed.TemperatureAt(probe.Depth + day.Misplacement * Math.Sin(day.Seed + 40 * probe.Depth));
            }
        }
    }

    private Func<double, TagReading> MeterFor(Tag tag)
    {
        bool isThermocouple = tag.Name.StartsWith("TI", StringComparison.Ordinal);
        double offset = isThermocouple ? 1.8 * (random.NextDouble() - 0.5) : 0;
        double noise = tag.Noise ?? InputNoise[tag.Name];
        double follows = isThermocouple && tag.Noise is not null ? 1 - Math.Exp(-plant.Scan.TotalSeconds / day.ThermowellLag) : 1;
        var faults = day.Faults.Where(fault => fault.Tag == tag.Name).Select(fault => fault.Make()).ToList();
        int scansInPeriod = Math.Max((int)((tag.Period ?? plant.Scan) / plant.Scan), 1), scansInDelay = (int)(tag.Delay / plant.Scan);
        List<double> sensed = [];
        double shown = 0;
        return hours =>
        {
            double value = tag.Unit.FromSi(truth[tag.Variable], molarMass: 0.018015);
            sensed.Add(sensed is [.., var last] && double.IsFinite(last) ? double.Lerp(last, value, follows) : value);
            if ((sensed.Count - 1) % scansInPeriod == 0)
            {
                double drawn = sensed[Math.Max(sensed.Count - 1 - scansInDelay, 0)];
                double reading = drawn == 0 ? 0 : drawn + offset + noise * Normal();
                shown = Math.Round(faults.Aggregate(reading, (sum, fault) => fault(hours, sum)), isThermocouple ? 2 : 4);
            }

            return double.IsNaN(shown) ? new(shown, "Bad Input") : new(shown);
        };
    }

    private double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>An input whose set point steps every two hours or so, within ± a reach, and which wanders about it.</summary>
    private sealed class Wandering(double reach, double deviation)
    {
        private double target;
        private double level;
        private double wander;

        public double Next(SimulatedPlant plant, double seconds)
        {
            target = plant.random.NextDouble() < seconds / 7200 ? reach * (2 * plant.random.NextDouble() - 1) : target;
            level += (target - level) * (1 - Math.Exp(-seconds / 60));
            wander += -wander * seconds / 600 + deviation * Math.Sqrt(2 * seconds / 600) * plant.Normal();
            return level + wander;
        }
    }
}
