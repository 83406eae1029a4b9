using System.Globalization;
using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Plant;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Fitting;

/// <summary>A number of the plant file that a fit may change. It is fitted in the unit in which it was written.</summary>
/// <param name="Path">As <c>--set</c> takes it.</param>
internal sealed record PlantParameter(string Path, double Start, string Unit = "")
{
    // What counts as a large change: in K, J/mol, and an exponent.
    private const double TemperatureScale = 20;
    private const double EnergyScale = 50e3;
    private const double ExponentScale = 1;

    /// <summary>Temperatures, energies and exponents move by sums. What else is positive moves by factors, and so stays positive.</summary>
    public FitParameter Unknown => new(
        Path,
        Start,
        Dimension.Temperature.Unit(Unit) is { } degree ? TemperatureScale / degree.Scale
        : Dimension.MolarEnergy.Unit(Unit) is { } energy ? EnergyScale / energy.Scale
        : Has(".orders.") || Has("Exponent") ? ExponentScale
        : Start > 0 ? null
        : Math.Max(-Start, 1));

    /// <summary>Reads the argument of <c>--parameter</c>: a path, and perhaps <c>=</c> and a first guess.</summary>
    /// <exception cref="BadInputException">The plant has no number there.</exception>
    public static PlantParameter Parse(string argument, PlantSource source, TrainSpec train)
    {
        string[] parts = argument.Split('=', 2, StringSplitOptions.TrimEntries);
        string path = Shortest(parts[0], train);
        var known = InForce(train).ToList();
        if ((parts.ElementAtOrDefault(1) ?? source.ValueAt(path)) is not { } written)
        {
            return known.Find(parameter => parameter.Path.Equals(path, StringComparison.OrdinalIgnoreCase)) ?? throw Wrong(
                $"{source.Path} has no number there; "
                + $"the nearest is \"{Wording.Nearest(path, known.Select(parameter => parameter.Path))}\". "
                + "For a key that the file lacks, add a first guess, as in \"HTS.transport.diffusivity=7e-7 m2/s\"");
        }

        var (number, unit) = Measure.Split(written);
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double start) && double.IsFinite(start)
            ? new(path, start, unit)
            : throw Wrong($"its value {Wording.Quote(written)} is not a number, so it cannot be fitted");

        BadInputException Wrong(string advice) => new($"--parameter is {Wording.Quote(argument)}: {advice}.");
    }

    /// <summary>The constants of a bed's rate law that steady rates can show.</summary>
    public static IEnumerable<PlantParameter> OfKinetics(string bed, RateLaw law)
    {
        (string Key, Arrhenius Constant)[] constants = law is SurfaceLaw surface
            ? [("adsorption", surface.Adsorption), ("desorption", surface.Desorption), ("reaction", surface.Reaction)]
            : [("reaction", ((PowerLaw)law).Reaction)];
        (string Key, double Order)[] orders = law is PowerLaw power
            ? [("CO", power.OrderCO), ("H2O", power.OrderH2O), ("CO2", power.OrderCO2), ("H2", power.OrderH2)]
            : [];
        string section = $"{bed}.catalyst.kinetics";
        return
        [
            .. constants.Select(entry => new PlantParameter($"{section}.{entry.Key}.rate", entry.Constant.Value, "mol/(kg s)")),
            .. constants.Select(entry =>
                new PlantParameter($"{section}.{entry.Key}.activationEnergy", entry.Constant.ActivationEnergy / 1000, "kJ/mol")),
            .. orders.Select(entry => new PlantParameter($"{section}.orders.{entry.Key}", entry.Order)),
            new($"{section}.pressureExponent", law.PressureExponent),
        ];
    }

    /// <param name="format">The .NET format of the number; by default it loses nothing.</param>
    public Override At(double value, string format = "R") =>
        new(Path, $"{value.ToString(format, CultureInfo.InvariantCulture)} {Unit}".TrimEnd())
        {
            Source = $"--parameter {Wording.Printable(Path)}",
        };

    // units.HTS.length and units[0].length are both HTS.length.
    private static string Shortest(string path, TrainSpec train) =>
        path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries) is [var first, var unit, .. var rest]
        && first.Equals("units", StringComparison.OrdinalIgnoreCase)
            ? string.Join('.', [train.Units.Where((_, i) => unit == $"{i}").FirstOrDefault()?.Name ?? unit, .. rest])
            : path;

    // The numbers that a file may leave to a default or a preset, and some that are often fitted.
    private static IEnumerable<PlantParameter> InForce(TrainSpec train) => train.Units.SelectMany(unit => unit switch
    {
        BedSpec bed => bed.Charges.SelectMany(OfCharge).Concat(OfWall(bed)),
        CoolerSpec cooler =>
            [new($"{cooler.Name}.bypass", cooler.Bypass), new($"{cooler.Name}.pressureDrop", cooler.PressureDrop / 1e5, "bar")],
        ReformerSpec reformer => [new($"{reformer.Name}.approach", reformer.Approach, "K")],
        _ => [],
    });

    private static IEnumerable<PlantParameter> OfWall(BedSpec bed) =>
        bed.Wall is { } wall ? [new($"{bed.Name}.wall.heatTransfer", wall.HeatTransfer, "W/(m2 K)")] : [];

    private static IEnumerable<PlantParameter> OfCharge(BedSpec bed) =>
    [
        new($"{bed.Name}.voidFraction", bed.VoidFraction),
        new($"{bed.Name}.catalyst.activity", bed.Activity),
        new($"{bed.Name}.catalyst.density", bed.Catalyst.Density, "kg/m3"),
        new($"{bed.Name}.catalyst.porosity", bed.Catalyst.Porosity),
        new($"{bed.Name}.catalyst.tortuosity", bed.Catalyst.Tortuosity),
        new($"{bed.Name}.catalyst.poreRadius", bed.Catalyst.PoreRadius * 1e9, "nm"),
        new($"{bed.Name}.catalyst.heatCapacity", bed.Catalyst.HeatCapacity, "J/(kg K)"),
        new($"{bed.Name}.catalyst.conductivity", bed.Catalyst.Conductivity, "W/(m K)"),
        .. OfKinetics(bed.Name, bed.Catalyst.Kinetics),
    ];

    private bool Has(string part) => Path.Contains(part, StringComparison.OrdinalIgnoreCase);
}
