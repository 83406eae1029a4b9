using System.Security.Cryptography;
using System.Text;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.Storage.Migrations;

/// <summary>Version 1 knew a train and a bed by a hash of their records' text. This is that text as it was then; never change it.</summary>
internal static class Version1Hashes
{
    public static readonly Species[] Gases =
        [Species.CO, Species.H2O, Species.CO2, Species.H2, Species.N2, Species.CH4, Species.Ar, Species.O2, Species.H2S];

    public static string Of(TrainSpec train) =>
        Hash([Text(train.Feed), .. Gases.Select(gas => Invariant($"{train.Feed.Composition[gas]}")), .. train.Units.Select(Text)]);

    public static string Of(BedSpec bed) => Hash(
    [
        Record(
            "BedSpec", "Name Diameter Length VoidFraction Catalyst PelletRadius Activity ActivityProfile Ageing Strips Shells Scheme Wall "
                + "Transport EquationOfState Probes",
            bed.Name, bed.Diameter, bed.Length, bed.VoidFraction, Text(bed.Catalyst), bed.PelletRadius, bed.Activity,
            "Reactors.Model.Beds.ActivityPoint[]", null, 1, 1, "Muscl",
            bed.Wall is { } wall ? Record("WallSpec", "HeatTransfer Temperature", wall.HeatTransfer, wall.Temperature) : null,
            Record(
                "TransportSpec", "Diffusivity MassTransfer HeatTransfer AxialConductivity",
                bed.Transport.Diffusivity, bed.Transport.MassTransfer, bed.Transport.HeatTransfer, bed.Transport.AxialConductivity),
            bed.EquationOfState is null ? null : "Reactors.Thermo.PengRobinson", "Reactors.Model.Beds.Probe[]"),
        .. bed.ActivityProfile.Select(point => Record("ActivityPoint", "Depth Factor", point.Depth, point.Factor)),
    ]);

    /// <summary>The bed without what its charge has gained since, which a hash of version 1 cannot vouch for.</summary>
    public static BedSpec AsKnown(BedSpec bed) => new()
    {
        Name = bed.Name,
        Diameter = bed.Diameter,
        Length = bed.Length,
        VoidFraction = bed.VoidFraction,
        Catalyst = bed.Catalyst,
        PelletRadius = bed.PelletRadius,
        Activity = bed.Activity,
        ActivityProfile = bed.ActivityProfile,
        Wall = bed.Wall,
        Transport = bed.Transport,
        EquationOfState = bed.EquationOfState,
    };

    private static string Text(FeedSpec feed) => Record(
        "FeedSpec", "Basis Temperature Pressure Flow SteamFlow Composition",
        feed.Basis, feed.Temperature, feed.Pressure, feed.Flow, feed.SteamFlow,
        string.Join(',', Gases.Where(gas => feed.Composition[gas] != 0).Select(gas => Invariant($"{gas}={feed.Composition[gas]:G6}"))));

    private static string Text(UnitSpec unit) => unit switch
    {
        BedSpec bed => Invariant($"({bed.Name}, {Of(bed)}, {bed.Strips}, {bed.Shells}, {bed.Scheme})"),
        CoolerSpec cooler =>
            Record("CoolerSpec", "Name Cooling Bypass PressureDrop", unit.Name, Text(cooler.Cooling), cooler.Bypass, cooler.PressureDrop),
        InjectionSpec line => Record("InjectionSpec", "Name Fluid Flow Temperature", unit.Name, line.Fluid, line.Flow, line.Temperature),
        PartialOxidationSpec burner => Record(
            "PartialOxidationSpec", "Name OxygenFlow OxygenTemperature SteamFlow SteamTemperature",
            unit.Name, burner.OxygenFlow, burner.OxygenTemperature, burner.SteamFlow, burner.SteamTemperature),
        _ => "a later kind of unit",
    };

    private static string? Text(Cooling cooling) => cooling switch
    {
        SetTemperature control => Record("SetTemperature", "Temperature Lag", control.Temperature, control.Lag),
        Exchanger tubes => Record(
            "Exchanger", "UA CoolantTemperature MetalMass MetalHeatCapacity",
            tubes.UA, tubes.CoolantTemperature, tubes.MetalMass, tubes.MetalHeatCapacity),
        _ => null,
    };

    private static string Text(Catalyst solid) => Record(
        "Catalyst", "Name Kinetics Density Porosity Tortuosity PoreRadius HeatCapacity Conductivity "
            + "MinimumTemperature MaximumTemperature MaximumPressure MaximumReductionFactor",
        solid.Name, Text(solid.Kinetics), solid.Density, solid.Porosity, solid.Tortuosity, solid.PoreRadius, solid.HeatCapacity,
        solid.Conductivity, solid.MinimumTemperature, solid.MaximumTemperature, solid.MaximumPressure, solid.MaximumReductionFactor);

    private static string? Text(RateLaw law) => law switch
    {
        SurfaceLaw surface => Record(
            "SurfaceLaw", "ReferenceTemperature ReferencePressure PressureExponent Adsorption Desorption Reaction HydrogenExchange Sites",
            law.ReferenceTemperature, law.ReferencePressure, law.PressureExponent,
            Text(surface.Adsorption), Text(surface.Desorption), Text(surface.Reaction), Text(surface.HydrogenExchange), surface.Sites),
        PowerLaw power => Record(
            "PowerLaw", "ReferenceTemperature ReferencePressure PressureExponent Reaction OrderCO OrderH2O OrderCO2 OrderH2",
            law.ReferenceTemperature, law.ReferencePressure, law.PressureExponent,
            Text(power.Reaction), power.OrderCO, power.OrderH2O, power.OrderCO2, power.OrderH2),
        _ => null,
    };

    private static string Text(Arrhenius rate) => Record("Arrhenius", "Value ActivationEnergy", rate.Value, rate.ActivationEnergy);

    private static string Record(string type, string names, params object?[] values) =>
        $"{type} {{ {string.Join(", ", names.Split(' ').Zip(values, (name, value) => Invariant($"{name} = {value}")))} }}";

    private static string Hash(string[] parts) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', parts))), 0, 8);
}
