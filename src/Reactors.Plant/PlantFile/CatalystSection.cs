using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Plant.PlantFile;

/// <summary>
/// A bed's <c>catalyst</c>. Each key replaces the preset's value; without a preset, the material and the law are all needed.
/// </summary>
internal static class CatalystSection
{
    private const int MaxProfilePoints = 200;
    private const double Year = 365.25 * 86_400;

    // kg/m³. Iron and copper catalysts lie in a vessel at 1100 to 1550, and the lightest supported ones at about 700.
    private const double LightestPresetPellet = 1600;
    private const double LightestPellet = 900;

    // m. Shift pellets are 3 to 9 mm across.
    private const double LargestUsualRadius = 4.9e-3;

    private static readonly Catalyst[] Presets = [.. Catalyst.Presets, Catalyst.Inert];

    public static Section Open(Field field) => field.Section(
        "preset", "radius", "cylinder", "activity", "activityProfile", "ageing", "kinetics",
        "bulkDensity", "density", "porosity", "tortuosity", "poreRadius", "heatCapacity", "conductivity",
        "minimumTemperature", "maximumTemperature", "maximumPressure", "maximumReductionFactor");

    /// <summary>A bed of this size, filled with the catalyst.</summary>
    public static BedSpec Bed(Section catalyst, Catalyst material, string name, double diameter, double length) => new()
    {
        Name = name,
        Diameter = diameter,
        Length = length,
        Catalyst = WithRange(catalyst, material),
        PelletRadius = Radius(catalyst, Math.Min(diameter / 2, 0.1)),
        Activity = Activity(catalyst),
        ActivityProfile = catalyst["activityProfile"] is { } profile ? Profile(profile, length) : [],
        Ageing = catalyst["ageing"] is { } ageing ? Ageing(ageing) : null,
    };

    /// <param name="density">kg/m³ of a pellet, or null for the preset's.</param>
    public static Catalyst Material(Section catalyst, double? density)
    {
        var preset = catalyst["preset"]?.Choice([.. Presets.Select(known => (known.Name, known))]);
        if (density < (preset is null ? LightestPellet : LightestPresetPellet) && catalyst["bulkDensity"] is null)
        {
            catalyst["density"]?.Doubt(
                "that is low for one pellet, and usual for a loaded bed. If it is the vendor's bulk density, name it \"bulkDensity\"");
        }

        var material = new Catalyst
        {
            Kinetics = catalyst["kinetics"] is { } kinetics
                ? KineticsSection.Read(kinetics, preset?.Kinetics)
                : preset?.Kinetics ?? throw Lacks("kinetics"),
            Density = density ?? preset?.Density ?? throw Lacks("density"),
            Porosity = catalyst["porosity"]?.Value(Dimension.Fraction, 0.01, 0.95) ?? preset?.Porosity ?? throw Lacks("porosity"),
            Tortuosity = catalyst["tortuosity"]?.Number(1, 100) ?? preset?.Tortuosity ?? throw Lacks("tortuosity"),
            PoreRadius = catalyst["poreRadius"]?.Value(Dimension.Length, 1e-10, 1e-3) ?? preset?.PoreRadius
                ?? throw Lacks("poreRadius"),
            HeatCapacity = catalyst["heatCapacity"]?.Value(Dimension.HeatCapacity, 50, 1e4) ?? preset?.HeatCapacity
                ?? throw Lacks("heatCapacity"),
            Conductivity = catalyst["conductivity"]?.Value(Dimension.Conductivity, 1e-3, 1e4) ?? preset?.Conductivity
                ?? throw Lacks("conductivity"),
        };
        return preset is null ? material : material with
        {
            Name = preset.Name,
            MinimumTemperature = preset.MinimumTemperature,
            MaximumTemperature = preset.MaximumTemperature,
            MaximumPressure = preset.MaximumPressure,
            MaximumReductionFactor = preset.MaximumReductionFactor,
        };

        BadInputException Lacks(string key) => catalyst.Field.Error(
            $"lacks \"{key}\"; give it, "
            + $"or start from a \"preset\": {Wording.List(Presets.Select(known => known.Name))}");
    }

    private static double Activity(Section catalyst)
    {
        if (catalyst["preset"]?.Is(Catalyst.Inert.Name) != true)
        {
            return catalyst["activity"]?.Number(0, 1e6) ?? 1;
        }

        catalyst.Refuse("belongs to a catalyst, and inert balls have none", "activity", "activityProfile", "ageing", "kinetics");
        return 0;
    }

    private static Catalyst WithRange(Section catalyst, Catalyst material)
    {
        double coldest = catalyst["minimumTemperature"]?.GasTemperature() ?? material.MinimumTemperature;
        return material with
        {
            MinimumTemperature = coldest,
            MaximumTemperature = catalyst["maximumTemperature"]?.Value(Dimension.Temperature, coldest, 1800)
                ?? material.MaximumTemperature,
            MaximumPressure = catalyst["maximumPressure"]?.Value(Dimension.Pressure, 1e4, 40e6) ?? material.MaximumPressure,
            MaximumReductionFactor = catalyst["maximumReductionFactor"]?.Number(0) ?? material.MaximumReductionFactor,
        };
    }

    private static double Radius(Section catalyst, double largest)
    {
        if (catalyst["cylinder"]?.Section("diameter", "height") is not { } cylinder)
        {
            var field = catalyst.Required("radius", "\"3 mm\"");
            double radius = field.Value(Dimension.Length, 1e-6, largest);
            if (radius > LargestUsualRadius && catalyst["preset"] is not null && Activity(catalyst) > 0)
            {
                field.Doubt("that is large for a shift pellet. If it is the diameter, halve it, or give the \"cylinder\"");
            }

            return radius;
        }

        catalyst.Refuse("is for spheres; give it or \"cylinder\", not both", "radius");
        return BedSpec.EquivalentRadius(
            cylinder.Required("diameter", "\"5.4 mm\"").Value(Dimension.Length, 1e-5, 2 * largest),
            cylinder.Required("height", "\"3.6 mm\"").Value(Dimension.Length, 1e-5, 0.2));
    }

    private static List<ActivityPoint> Profile(Field field, double length)
    {
        List<ActivityPoint> points = [];
        foreach (var point in field.Items(MaxProfilePoints).Select(item => item.Section("depth", "factor")))
        {
            var depth = point.Required("depth", "\"0.5 m\"");
            points.Add(new(depth.Value(Dimension.Length, 0, length), point.Required("factor", "0.3").Number(0, 1e3)));
            if (points is [.., var before, var last] && last.Depth <= before.Depth)
            {
                throw depth.Wrong("each point must lie deeper than the one before it");
            }
        }

        return points;
    }

    private static AgeingLaw Ageing(Field field)
    {
        var ageing = field.Section("timeConstant", "activationEnergy", "order", "residual");
        return new(
            ageing.Required("timeConstant", "\"400 d\"").Value(Dimension.Time, 1, 1000 * Year),
            ageing["activationEnergy"]?.Value(Dimension.MolarEnergy, 0, 500e3) ?? 0,
            ageing["order"]?.Number(0, 20) ?? 1,
            ageing["residual"]?.Value(Dimension.Fraction, 0, 1) ?? 0);
    }
}
