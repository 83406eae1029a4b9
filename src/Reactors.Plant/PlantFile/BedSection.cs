using System.Globalization;
using Reactors.Model.Beds;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Thermo;

namespace Reactors.Plant.PlantFile;

internal static class BedSection
{
    public const int MaxProbes = 200;
    public const int MaxLayers = 10;

    public static BedSpec Read(Field field)
    {
        var bed = field.Section(
        [
            "name", "type", "diameter", .. ChargeSection.Keys, "layers", "strips", "shells", "scheme",
            "wall", "transport", "probes", "eos", "kij", "loaded", "bypass",
        ]);
        double diameter = bed.Required("diameter", "\"4 m\"").Value(Dimension.Length, 1e-3, 30);
        var spec = bed["layers"] is { } layers ? Layered(bed, layers, diameter) : ChargeSection.Read(bed, bed.UnitName(), diameter);
        return spec with
        {
            Loaded = bed["loaded"] is { } loaded ? Date(loaded) : null,
            Bypass = bed["bypass"]?.Value(Dimension.Fraction, 0, 1) ?? 0,
            Strips = bed["strips"]?.Integer(spec.Charges.Count, BedSpec.MaxStrips) ?? spec.Strips,
            Shells = bed["shells"]?.Integer(1, BedSpec.MaxShells) ?? spec.Shells,
            Scheme = bed["scheme"]?.Choice(("muscl", AxialScheme.Muscl), ("upwind", AxialScheme.Upwind)) ?? spec.Scheme,
            Wall = bed["wall"] is { } wall ? Wall(wall) : null,
            Transport = bed["transport"] is { } transport ? Transport(transport) : spec.Transport,
            EquationOfState = EquationOfState(bed),
            Probes =
                [.. bed["probes"]?.Members(MaxProbes).Where(probe => !probe.IsNull).Select(probe => Probe(probe, spec.Length)) ?? []],
        };
    }

    // Each layer is named by its path, as --set and fit's parameters take it.
    private static BedSpec Layered(Section bed, Field field, double diameter)
    {
        bed.Refuse("stands beside \"layers\"; give it for each layer", ChargeSection.Keys);
        string name = bed.UnitName();
        List<BedSpec> layers =
        [
            .. field.Items(MaxLayers).Select((layer, i) =>
                ChargeSection.Read(layer.Section(["name", .. ChargeSection.Keys]), $"{name}.layers[{i}]", diameter)),
        ];
        return layers.Exists(layer => layer.Activity > 0)
            ? BedSpec.Of(name, layers)
            : throw field.Error("has no catalyst with any activity; a bed needs one such layer");
    }

    private static DateOnly Date(Field field) =>
        DateOnly.TryParseExact(field.Text(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw field.Wrong("it must be a date, such as \"2026-03-14\"");

    private static WallSpec Wall(Field field)
    {
        var wall = field.Section("heatTransfer", "temperature");
        var temperature = wall.Required("temperature", "\"638 K\" or \"inlet\"");
        return new(
            wall.Required("heatTransfer", "\"70 W/(m2 K)\"").Value(Dimension.HeatTransfer, 0, 1e6),
            temperature.Is("inlet") ? null : temperature.GasTemperature());
    }

    private static TransportSpec Transport(Field field)
    {
        var transport = field.Section("diffusivity", "massTransfer", "heatTransfer", "axialConductivity");
        return new()
        {
            Diffusivity = transport["diffusivity"]?.Value(Dimension.Diffusivity, 1e-12, 1),
            MassTransfer = transport["massTransfer"]?.Value(Dimension.Velocity, 1e-6, 1e4),
            HeatTransfer = transport["heatTransfer"]?.Value(Dimension.HeatTransfer, 1e-2, 1e8),
            AxialConductivity = transport["axialConductivity"]?.Value(Dimension.Conductivity, 0, 1e5),
        };
    }

    private static PengRobinson? EquationOfState(Section bed)
    {
        if (bed["eos"]?.Choice(("ideal", false), ("pr", true)) != true)
        {
            bed.Refuse("belongs to Peng-Robinson; add \"eos\": \"pr\"", "kij");
            return null;
        }

        Dictionary<(Species, Species), double> pairs = [];
        foreach (var pair in bed["kij"]?.Members().Where(pair => !pair.IsNull) ?? [])
        {
            var species = pair.Key.Split('-').Select(name => Array.IndexOf(FeedSection.SpeciesNames, name)).Order().ToList();
            if (species is not [>= 0 and var first, var second] || first == second)
            {
                throw pair.Error($"must name two species, as in \"H2O-CO2\", out of {Wording.List(FeedSection.SpeciesNames)}");
            }

            if (!pairs.TryAdd(((Species)first, (Species)second), pair.Number(-0.99, 0.99)))
            {
                throw pair.Error("is given twice; keep one");
            }
        }

        return new([.. pairs.Select(pair => (pair.Key.Item1, pair.Key.Item2, pair.Value))]);
    }

    private static Probe Probe(Field probe, double length) => probe.Key == "Outlet"
        ? throw probe.Error("has the name of the bed's outlet stream; choose another")
        : new(UnitsSection.Name(probe, probe.Key), probe.Value(Dimension.Length, 0, length));
}
