using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Simulation;

/// <summary>
/// Three simulated years that end at a plant as it is, for the demo: steady states at changing loads while the catalysts sinter and
/// poison moves through the last bed, which gets a new charge in a stop a few months before the end.
/// </summary>
internal sealed class AgedPast(PlantSpec plant, double poisonedShare)
{
    private const int Days = 1095, NewCharge = 150, StopDays = 10, DaysAtALoad = 20;

    // Far back, a row every few hours is enough for a trend, and is much quicker to store.
    private const int HourlyDays = 31, SparseHours = 8;

    private static readonly string[] Shown = [".Hotspot", ".Outlet.Dry.CO", ".Activity", ".Conversion"];

    private readonly SteadyTrain steady = SteadyTrain.Coarse(plant.Train);
    private readonly Train design = new(plant.Train);
    private readonly Random random = new(plant.Twin.Seed);

    /// <summary>Oldest first. Each stands for its hour.</summary>
    public IEnumerable<ScanResult> Until(DateTimeOffset end)
    {
        var train = steady.Train;
        Variable[] kept =
        [
            .. train.Variables.Where(variable => plant.Instruments.Any(tag => tag.Variable == variable.Name)
                || Array.Exists(Shown, suffix => variable.Name.EndsWith(suffix, StringComparison.Ordinal))),
        ];
        var table = new VariableTable([.. kept, new(SensorVariables.Status, Quantity.Number, "")]);
        for (int day = Days; day > 0; day--)
        {
            bool stands = day is > NewCharge and <= NewCharge + StopDays;
            Operate(day);
            for (int hour = 0; hour < 24; hour += day > HourlyDays ? SparseHours : 1)
            {
                var status = stands ? Status.OutOfSpecification : Status.Normal;
                yield return new()
                {
                    Time = end.AddDays(-day).AddHours(hour),
                    Status = status,
                    Variables = table,
                    Values = [.. kept.Select(variable => stands ? double.NaN : train[variable.Name]), (int)status],
                    Instruments = [.. plant.Instruments.Select(tag =>
                        new InstrumentReport(tag.Name, tag.Variable, Reading(tag, stands), "ok", double.NaN))],
                };
            }
        }
    }

    private static double Sintered(double days) => 0.25 * Math.Log(1 + days / 180);

    private void Operate(int daysAgo)
    {
        var train = steady.Train;
        if (daysAgo % DaysAtALoad == 0)
        {
            double load = daysAgo == DaysAtALoad ? 1 : 0.85 + 0.2 * random.NextDouble();
            foreach (string input in plant.Inputs.Select(tag => tag.Variable))
            {
                train[input] = design.Variables[design.Variables.IndexOf(input)].Quantity switch
                {
                    Quantity.Flow => design[input] * load,
                    Quantity.Temperature when load != 1 => design[input] + 6 * random.NextDouble() - 2,
                    _ => design[input],
                };
            }
        }

        for (int bed = 0; bed < train.Beds.Count; bed++)
        {
            bool isLast = bed == train.Beds.Count - 1;
            double finalAge = isLast ? NewCharge : Days, age = daysAgo <= finalAge ? finalAge - daysAgo : Days - daysAgo;
            var traits = new double[BedCondition.Count];
            traits[(int)Trait.Level] = Sintered(finalAge) - Sintered(age);
            traits[(int)Trait.Front] = isLast ? poisonedShare * age / NewCharge : 0;
            traits[(int)Trait.LogWidth] = Math.Log(0.015);
            steady.Set(bed, new BedCondition(traits));
        }

        steady.Settle();
    }

    // The mean of an hour has little noise left.
    private double Reading(Tag tag, bool stands)
    {
        int index = design.Variables.IndexOf(tag.Variable);
        if (stands)
        {
            return design.Variables[index].Quantity == Quantity.Flow ? 0 : double.NaN;
        }

        var meter = plant.Twin.Instruments.FirstOrDefault(instrument => instrument.Tag == tag.Name) ?? new(tag.Name);
        double molarMass = steady.Train.MolarMassOf(index), noise = (tag.Noise ?? 0) * (random.NextDouble() - 0.5);
        return tag.Unit.ToSi(meter.Gain * tag.Unit.FromSi(steady.Train[index], molarMass) + meter.Offset + noise, molarMass);
    }
}
