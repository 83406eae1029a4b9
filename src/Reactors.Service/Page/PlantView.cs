using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Page;

/// <summary>What the page lays out once: the train, its variables with their limits, and its instruments. In display units.</summary>
/// <param name="IsEstimated">False on the twin, whose values are exact.</param>
/// <param name="Handles">Empty unless there is a twin.</param>
internal sealed record PlantView(
    string Name,
    bool IsEstimated,
    IReadOnlyList<UnitView> Units,
    IReadOnlyDictionary<string, VariableView> Variables,
    IReadOnlyList<InstrumentView> Instruments,
    IReadOnlyList<HandleView> Handles)
{
    /// <summary>Whether a soft sensor follows a twin in this process, whose true values can stand beside the estimates.</summary>
    public bool HasTruth => IsEstimated && Handles.Count > 0;

    /// <summary>The inputs that are zero in the plant file, and that no tag drives, such as the CO in natural gas.</summary>
    public IReadOnlyList<string> Unused { get; init; } = [];

    /// <summary>Seconds that the store holds.</summary>
    public double History { get; init; }

    public static PlantView Of(Catalogue catalogue, IReadOnlyList<HandleView> handles)
    {
        var (plant, units) = (catalogue.Plant, catalogue.Plant.Train.Units);
        return new(
            plant.Name,
            catalogue.IsEstimated,
            [.. units.Select((unit, i) => ViewOf(catalogue, unit, inlet: i == 0 ? Feed.Name : $"{units[i - 1].Name}.Outlet"))],
            catalogue.Variables.ToDictionary(variable => variable.Name, variable => ViewOf(catalogue, variable)),
            [.. catalogue.Instruments.Select(ViewOfTag)],
            handles)
        {
            Unused = [.. catalogue.Train.Variables.Where(IsUnused).Select(variable => variable.Name)],
        };

        bool IsUnused(Variable variable) =>
            variable.IsInput && catalogue.Train[variable.Name] == 0 && plant.Inputs.All(tag => tag.Variable != variable.Name);

        InstrumentView ViewOfTag(Tag tag) =>
            new(tag.Name, tag.Description, tag.Variable, plant.Inputs.Contains(tag), tag.IsSampled, tag.IsManual ? TypedIn(tag) : null);

        string TypedIn(Tag tag) => tag.Unit.Label is "" && catalogue[tag.Variable].Symbol is not "" ? "mol/mol" : tag.Unit.Label;
    }

    private static VariableView ViewOf(Catalogue catalogue, Variable variable)
    {
        var unit = catalogue[variable.Name];
        var limits = SensorVariables.LimitsAhead(catalogue.Train, catalogue.Plant.Limits, variable.Name).ToList();
        return new(
            variable.Description,
            unit.Symbol,
            unit.Difference.Symbol,
            unit.Decimals,
            unit.FromSi(limits.Max(limit => limit.Low) ?? double.NaN),
            unit.FromSi(limits.Min(limit => limit.High) ?? double.NaN),
            catalogue.Plant.Limits.Any(limit => limit.Variable == variable.Name),
            variable.IsInput);
    }

    private static UnitView ViewOf(Catalogue catalogue, UnitSpec unit, string inlet) => unit switch
    {
        BedSpec bed => new(unit.Name, "bed", ViewOf(catalogue, bed, inlet)),
        CoolerSpec => new(unit.Name, "cooler"),
        InjectionSpec { Fluid: InjectedFluid.Water } => new(unit.Name, "quench"),
        InjectionSpec => new(unit.Name, "steam"),
        PartialOxidationSpec => new(unit.Name, "burner"),
        ReformerSpec => new(unit.Name, "reformer"),
        SeparatorSpec => new(unit.Name, "separator"),
        _ => new(unit.Name, "other"),
    };

    private static BedView ViewOf(Catalogue catalogue, BedSpec bed, string inlet)
    {
        var length = catalogue[$"{bed.Name}.HotspotPosition"];
        (string Variable, double Depth)[] places =
        [
            ($"{inlet}.Temperature", 0),
            .. bed.Probes.Select(probe => ($"{bed.Name}.{probe.Name}", probe.Depth)),
            ($"{bed.Name}.Outlet.Temperature", bed.Length),
        ];
        var thermocouples =
            from place in places
            join tag in catalogue.Instruments on place.Variable equals tag.Variable
            select new Thermocouple(tag.Name, length.FromSi(place.Depth));
        double coldest = bed.Catalyst.MinimumTemperature > 0 ? bed.Catalyst.MinimumTemperature : catalogue.Plant.Train.Feed.Temperature;
        var layers = bed.Places().Select(layer => new LayerView(
            layer.Spec.Catalyst.Name, length.FromSi(layer.Top), length.FromSi(layer.Top + layer.Spec.Length), bed.IsInert(layer.Spec)));
        var temperature = catalogue[$"{bed.Name}.Hotspot"];
        return new(bed.Catalyst.Name, length.FromSi(bed.Length), temperature.FromSi(coldest), [.. thermocouples], [.. layers]);
    }
}

internal sealed record UnitView(string Name, string Kind, BedView? Bed = null);

/// <param name="Coldest">Where the hotspot's gauge starts.</param>
internal sealed record BedView(
    string Catalyst, double Length, double Coldest, IReadOnlyList<Thermocouple> Thermocouples, IReadOnlyList<LayerView> Layers);

internal sealed record LayerView(string Catalyst, double Top, double Bottom, bool IsInert);

internal sealed record Thermocouple(string Tag, double Depth);

/// <param name="Low">The limit, or NaN; so is <paramref name="High"/>.</param>
/// <param name="HasAlarm">False also where the limit is only the end of a catalyst's range.</param>
internal sealed record VariableView(
    string Description, string Unit, string DifferenceUnit, int Decimals, double Low, double High, bool HasAlarm, bool IsInput);

/// <param name="TypedIn">The unit of a manual tag; null for any other.</param>
internal sealed record InstrumentView(string Tag, string? Description, string Variable, bool IsInput, bool IsSampled, string? TypedIn);
