using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Thermo;

namespace Reactors.Plant.PlantFile;

internal static class UnitsSection
{
    public const int MaxUnits = 32;

    /// <summary>Strips × shells, over all beds.</summary>
    public const int MaxCells = 400_000;

    private const int MaxNameLength = 40;

    public static readonly string[] Reserved = [Feed.Name, "Plant", "Simulation", "Status", "Heartbeat"];

    private static readonly (string Word, Func<Field, UnitSpec> Read)[] Types =
    [
        ("bed", BedSection.Read), ("cooler", Cooler), ("injection", Injection), ("partialOxidation", PartialOxidation),
        ("reformer", Reformer), ("separator", Separator),
    ];

    /// <summary>The train without ageing, and the ageing law of each bed or layer by its name.</summary>
    public static (Train Train, Dictionary<string, AgeingLaw> Ageing) Read(Field field, FeedSpec feed)
    {
        List<UnitSpec> units = [];
        Dictionary<string, AgeingLaw> ageing = [];
        HashSet<string> taken = new(Reserved, StringComparer.OrdinalIgnoreCase);
        foreach (var item in field.Items(MaxUnits))
        {
            var unit = Unit(item);
            if (!taken.Add(unit.Name))
            {
                throw item.Error($"is named \"{unit.Name}\", which is taken; each unit needs its own name, "
                    + $"other than {Wording.List(Reserved)}");
            }

            if (unit is BedSpec bed)
            {
                foreach (var charge in bed.Charges.Where(charge => charge.Ageing is not null))
                {
                    ageing[charge.Name] = charge.Ageing!;
                }

                unit = bed.WithAgeing(_ => null);
            }

            units.Add(unit);
        }

        ProcessDoubts.Warn(new(feed, units), field.Items(MaxUnits));
        int cells = units.OfType<BedSpec>().Sum(bed => bed.Strips * bed.Shells);
        return units.Count == 0 ? throw field.Wrong("a plant needs at least one unit")
            : cells > MaxCells ? throw field.Error($"has {cells} strips × shells in all; the limit is {MaxCells}")
            : (Build(field, new(feed, units)), ageing);
    }

    /// <summary>Checks a name that becomes one part of variables' names.</summary>
    public static string Name(Field field, string name) =>
        name.Length is > 0 and <= MaxNameLength && char.IsLetterOrDigit(name[0]) && name[^1] != ' '
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or ' ')
            ? name
            : throw field.Error(
                $"has the name {Wording.Quote(name)}; use up to {MaxNameLength} letters, digits, _ and -, and no dot");

    private static Train Build(Field field, TrainSpec spec)
    {
        try
        {
            return new(spec);
        }
        catch (Exception exception) when (exception is ArgumentException or ModelException)
        {
            throw field.Error($"cannot be built. {exception.Message.TrimEnd('.')}");
        }
    }

    private static UnitSpec Unit(Field field)
    {
        var type = field.Members().FirstOrDefault(member => member.HasKey("type"))
            ?? throw field.Error($"lacks \"type\", which is one of {Wording.List(Types.Select(known => Wording.Quote(known.Word)))}");
        return type.Choice(Types)(field);
    }

    private static CoolerSpec Cooler(Field field)
    {
        var cooler = field.Section(
            "name", "type", "temperature", "lag", "ua", "coolantTemperature", "metalMass", "metalHeatCapacity", "bypass",
            "pressureDrop");
        return new()
        {
            Name = cooler.UnitName(),
            Cooling = cooler["ua"] is null && cooler["coolantTemperature"] is null ? SetTemperature(cooler) : Exchanger(cooler),
            Bypass = cooler["bypass"]?.Value(Dimension.Fraction, 0, 1) ?? 0,
            PressureDrop = PressureDrop(cooler),
        };
    }

    private static SetTemperature SetTemperature(Section cooler)
    {
        cooler.Refuse("belongs to an exchanger, which has \"ua\" and \"coolantTemperature\"", "metalMass", "metalHeatCapacity");
        return new(cooler.Required("temperature", "\"200 degC\"").GasTemperature(),
            cooler["lag"]?.Value(Dimension.Time, 0, 86_400) ?? 0);
    }

    private static Exchanger Exchanger(Section cooler)
    {
        cooler.Refuse("belongs to a cooler with a set temperature; leave it out, or leave out \"ua\" and \"coolantTemperature\"",
            "temperature", "lag");
        var exchanger = new Exchanger(
            cooler.Required("ua", "\"150 kW/K\"").Value(Dimension.ThermalConductance, 0, 1e9),
            cooler.Required("coolantTemperature", "\"180 degC\"").GasTemperature(),
            cooler["metalMass"]?.Value(Dimension.Mass, 0, 1e7) ?? 0);
        return exchanger with
        {
            MetalHeatCapacity = cooler["metalHeatCapacity"]?.Value(Dimension.HeatCapacity, 50, 1e4)
                ?? exchanger.MetalHeatCapacity,
        };
    }

    private static InjectionSpec Injection(Field field)
    {
        var injection = field.Section("name", "type", "fluid", "flow", "temperature");
        var temperature = injection.Required("temperature", "\"300 degC\"");
        var spec = new InjectionSpec
        {
            Name = injection.UnitName(),
            Fluid = injection["fluid"]?.Choice(("steam", InjectedFluid.Steam), ("water", InjectedFluid.Water))
                ?? InjectedFluid.Steam,
            Flow = injection.Required("flow", "\"5 t/h\"").Flow(Species.H2O.MolarMass()),
            Temperature = Water.FreezingPoint,
        };

        // The range depends on the fluid, and the unit's handle knows it.
        var handle = new Injection(spec).Signals().First(signal => signal.Variable.Name == nameof(spec.Temperature));
        return spec with { Temperature = temperature.Value(handle.Variable) };
    }

    private static PartialOxidationSpec PartialOxidation(Field field)
    {
        var burner = field.Section(
            "name", "type", "oxygenFlow", "oxygenTemperature", "airFlow", "airTemperature", "steamFlow", "steamTemperature");
        return new()
        {
            Name = burner.UnitName(),
            OxygenFlow = burner["oxygenFlow"]?.Flow(Species.O2.MolarMass()) ?? 0,
            OxygenTemperature = burner["oxygenTemperature"]?.GasTemperature(),
            AirFlow = burner["airFlow"]?.Flow(Model.Units.PartialOxidation.Air.MolarMass()) ?? 0,
            AirTemperature = burner["airTemperature"]?.GasTemperature(),
            SteamFlow = burner["steamFlow"]?.Flow(Species.H2O.MolarMass()) ?? 0,
            SteamTemperature = burner["steamTemperature"]?.GasTemperature(),
        };
    }

    private static ReformerSpec Reformer(Field field)
    {
        var reformer = field.Section("name", "type", "temperature", "approach", "pressureDrop");
        return new()
        {
            Name = reformer.UnitName(),
            Temperature = reformer.Required("temperature", "\"860 degC\"").GasTemperature(),
            Approach = reformer["approach"]?.Value(
                Dimension.TemperatureDifference, Model.Units.Reformer.LeastApproach, Model.Units.Reformer.GreatestApproach) ?? 0,
            PressureDrop = PressureDrop(reformer),
        };
    }

    private static SeparatorSpec Separator(Field field)
    {
        var separator = field.Section("name", "type", "temperature", "pressureDrop");
        return new()
        {
            Name = separator.UnitName(),
            Temperature = separator.Required("temperature", "\"40 degC\"")
                .Value(Dimension.Temperature, Water.FreezingPoint, Water.CriticalTemperature),
            PressureDrop = PressureDrop(separator),
        };
    }

    private static double PressureDrop(Section unit) => unit["pressureDrop"]?.Value(Dimension.PressureDifference, 0, 10e6) ?? 0;

    public static string UnitName(this Section unit) => Name(unit.Field, unit.Required("name", "\"HTS\"").Text());
}
