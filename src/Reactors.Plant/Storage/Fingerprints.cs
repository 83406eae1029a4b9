using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Plant.Description;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.Storage;

/// <summary>
/// What in a plant file matters to each of the <see cref="Owners"/> of a checkpoint's parts, as text. An entry that is null is left
/// out, so a new key, null at its default, changes nothing for the plants that do not use it.
/// </summary>
internal static class Fingerprints
{
    public static Dictionary<string, string> Of(PlantSpec plant)
    {
        Dictionary<string, string> all = new() { [Owners.Train] = Of(plant.Train) };
        foreach (var bed in plant.Train.Units.OfType<BedSpec>())
        {
            all[Owners.Bed(bed.Name)] = Charge(bed);
        }

        var train = new Train(plant.Train);
        foreach (var input in train.Variables.Where(variable => variable.IsInput && train[variable.Name] != 0))
        {
            all[Owners.Input(input.Name)] = Text(("value", train[input.Name]));
        }

        foreach (var uses in plant.Inputs.Concat(plant.Measurements).GroupBy(tag => tag.Name))
        {
            all[Owners.Tag(uses.Key)] = string.Concat(uses.Select(tag => Of(tag, plant)));
        }

        return all;
    }

    /// <summary>What a reading means. Its name, node, noise, range and timing are no part of that.</summary>
    public static string Of(Tag tag, PlantSpec plant)
    {
        var places =
            from bed in plant.Train.Units.OfType<BedSpec>()
            from probe in bed.Probes
            where $"{bed.Name}.{probe.Name}" == tag.Variable
            select Text(("bed", bed.Name), ("depth", probe.Depth));
        bool isInput = plant.Inputs.Any(input => input.Name == tag.Name && input.Variable == tag.Variable);
        return Text(
            (isInput ? "gives" : "measures", places.FirstOrDefault(tag.Variable)),
            ("scale", tag.Unit.Scale), ("offset", tag.Unit.Offset), ("byMass", tag.Unit.ByMass), ("validAt", tag.ValidWhen?.Value));
    }

    /// <summary>What was learnt of a catalyst outlasts another grid, other probes and other limits.</summary>
    public static string Charge(BedSpec bed) => Text(
        ("loaded", bed.Loaded?.DayNumber), ("diameter", bed.Diameter), ("length", bed.Length), ("voidFraction", bed.VoidFraction),
        ("catalyst", Of(bed.Catalyst)), ("radius", bed.PelletRadius), ("activity", bed.Activity),
        ("activityProfile", string.Concat(bed.ActivityProfile.Select(point => Text(("depth", point.Depth), ("factor", point.Factor))))),
        ("layers", bed.Layers.Count > 0 ? string.Concat(bed.Layers.Select(Charge)) : null),
        ("wallTransfer", bed.Wall?.HeatTransfer), ("wallTemperature", bed.Wall?.Temperature),
        ("diffusivity", bed.Transport.Diffusivity), ("massTransfer", bed.Transport.MassTransfer),
        ("heatTransfer", bed.Transport.HeatTransfer), ("axialConductivity", bed.Transport.AxialConductivity),
        ("kij", bed.EquationOfState is { } fluid ? PerSpecies(first => Of(fluid, first)) : null));

    public static string Of(TrainSpec train) => Of(train.Feed) + string.Concat(train.Units.Select(unit => unit.Name + Of(unit)));

    private static string Of(FeedSpec feed) => Text(
        ("basis", feed.Basis), ("temperature", feed.Temperature), ("pressure", feed.Pressure), ("flow", feed.Flow),
        ("steamFlow", feed.SteamFlow), ("balance", feed.Balance),
        ("composition", PerSpecies(species => Unless(0, feed.Composition[species]))));

    private static string Of(UnitSpec unit) => unit switch
    {
        BedSpec bed => Text(
            ("bed", Charge(bed)), ("strips", bed.Strips), ("shells", bed.Shells), ("scheme", bed.Scheme),
            ("bypass", Unless(0, bed.Bypass))),
        CoolerSpec cooler => Text(("cooler", Of(cooler.Cooling)), ("bypass", cooler.Bypass), ("pressureDrop", cooler.PressureDrop)),
        InjectionSpec injection => Text(("injection", injection.Fluid), ("flow", injection.Flow), ("temperature", injection.Temperature)),
        PartialOxidationSpec burner => Text(
            ("oxygenFlow", burner.OxygenFlow), ("oxygenTemperature", burner.OxygenTemperature),
            ("steamFlow", burner.SteamFlow), ("steamTemperature", burner.SteamTemperature),
            ("airFlow", Unless(0, burner.AirFlow)), ("airTemperature", burner.AirTemperature)),
        ReformerSpec reformer => Text(
            ("reformer", reformer.Temperature), ("approach", reformer.Approach), ("pressureDrop", reformer.PressureDrop)),
        SeparatorSpec drum => Text(("separator", drum.Temperature), ("pressureDrop", drum.PressureDrop)),
        _ => throw NotListed(unit),
    };

    private static string Of(Cooling cooling) => cooling switch
    {
        SetTemperature control => Text(("temperature", control.Temperature), ("lag", control.Lag)),
        Exchanger tubes => Text(
            ("ua", tubes.UA), ("coolantTemperature", tubes.CoolantTemperature),
            ("metalMass", tubes.MetalMass), ("metalHeatCapacity", tubes.MetalHeatCapacity)),
        _ => throw NotListed(cooling),
    };

    private static string Of(Catalyst catalyst) => Text(
        ("kinetics", Of(catalyst.Kinetics)), ("referenceTemperature", catalyst.Kinetics.ReferenceTemperature),
        ("referencePressure", catalyst.Kinetics.ReferencePressure), ("pressureExponent", catalyst.Kinetics.PressureExponent),
        ("density", catalyst.Density), ("porosity", catalyst.Porosity), ("tortuosity", catalyst.Tortuosity),
        ("poreRadius", catalyst.PoreRadius), ("heatCapacity", catalyst.HeatCapacity), ("conductivity", catalyst.Conductivity));

    private static string Of(RateLaw law) => law switch
    {
        SurfaceLaw surface => Text(
            ("adsorption", Of(surface.Adsorption)), ("desorption", Of(surface.Desorption)), ("reaction", Of(surface.Reaction)),
            ("hydrogenExchange", Of(surface.HydrogenExchange)), ("sites", surface.Sites)),
        PowerLaw power => Text(
            ("reaction", Of(power.Reaction)),
            ("CO", power.OrderCO), ("H2O", power.OrderH2O), ("CO2", power.OrderCO2), ("H2", power.OrderH2)),
        _ => throw NotListed(law),
    };

    private static string Of(Arrhenius constant) => Text(("k", constant.Value), ("E", constant.ActivationEnergy));

    private static string? Of(PengRobinson fluid, Species first) =>
        PerSpecies(second => Unless(0, fluid.Kij(first, second))) is not "()" and var pairs ? pairs : null;

    private static string PerSpecies(Func<Species, object?> value) =>
        Text([.. Enum.GetValues<Species>().Select(species => (species.ToString(), value(species)))]);

    private static double? Unless(double usual, double value) => value == usual ? null : value;

    // Ten digits, so that a value which is written in another unit stays the same.
    private static string Text(params (string Name, object? Value)[] entries)
    {
        var given =
            from entry in entries
            where entry.Value is not null
            select Invariant($"{entry.Name}={(entry.Value is double number ? Invariant($"{number:G10}") : entry.Value)}");
        return $"({string.Join(' ', given)})";
    }

    private static NotSupportedException NotListed(object spec) => new($"A {spec.GetType().Name} has no fingerprint.");
}
