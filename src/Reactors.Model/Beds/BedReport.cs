using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Beds;

/// <summary>What a bed tells of itself: its variables, and the reasons not to trust them.</summary>
internal static class BedReport
{
    public static IEnumerable<Signal> Signals(Bed bed)
    {
        yield return new(
            new("Conversion", Quantity.Fraction, "CO conversion") { Minimum = 0, Maximum = 1 }, () => bed.Conversion);
        yield return new(new("Hotspot", Quantity.Temperature, "Highest gas temperature"), () => Hotspot(bed));
        yield return new(
            new("HotspotPosition", Quantity.Length, "Depth of the hotspot") { Minimum = 0, Maximum = bed.Spec.Length },
            () => bed.Temperatures.Hotspot.Depth);
        yield return new(
            new("CatalystHotspot", Quantity.Temperature, "Highest catalyst temperature"),
            () => bed.CatalystHotspot + bed.Corrections.RadialExcess);
        yield return new(new("PressureDrop", Quantity.PressureDifference, "Pressure drop"), () => bed.PressureDrop);
        yield return new(new("Activity", Quantity.Number, "Mean catalyst activity"), () => bed.Activity.Mean);
        yield return new(
            new("ApproachToEquilibrium", Quantity.TemperatureDifference, "Outlet's equilibrium temperature less its own"),
            () => ShiftEquilibrium.Approach(bed.Spec.EquationOfState, bed.Outflow));
        yield return new(
            new("DewPointMargin", Quantity.TemperatureDifference, "Least distance from the dew point"), () => DewPointMargin(bed));
        yield return new(
            new("SteamToCO", Quantity.Number, "Inlet steam/CO"),
            () => GasRatio.Of(bed.Inflow.Composition[Species.H2O], bed.Inflow.Composition[Species.CO]));
        yield return new(
            new("SteamToDryGas", Quantity.Number, "Inlet steam/dry gas"),
            () => GasRatio.Of(bed.Inflow.Composition[Species.H2O], 1 - bed.Inflow.Composition[Species.H2O]));
        yield return new(
            new("ReductionFactor", Quantity.Number, "Inlet (CO + H2)/(CO2 + H2O)"), () => ReductionFactor(bed.Inflow.Composition));
        yield return new(
            Variable.Input("ActivityFactor", Quantity.Number, "Factor on the catalyst's activity", 0, 1000),
            () => bed.Activity.Factor, value => bed.Activity.Factor = value);
        yield return new(
            Variable.Input("Bypass", Quantity.Fraction, "Share of the gas that goes round the bed", 0, 1),
            () => bed.Bypass.Share, value => bed.Bypass.Share = value);
        yield return new(
            new("UnexplainedHeat", Quantity.Power, "Heat that the shift does not account for"), () => bed.Corrections.StrayHeat.Sum());
        yield return new(new("Resistance", Quantity.Number, "Pressure drop as a multiple of Ergun's"), () => bed.Corrections.Resistance);
        if (bed.Spec.Wall is not null)
        {
            yield return new(new("HeatLoss", Quantity.Power, "Heat that leaves through the wall"), () => bed.HeatLoss);
        }

        if (bed.Spec.Wall?.Temperature is not null)
        {
            yield return new(
                Variable.Input("WallTemperature", Quantity.Temperature, "Wall temperature", 230, 1800),
                () => bed.WallTemperature, value => bed.WallTemperature = value);
        }

        foreach (var probe in bed.Spec.Probes)
        {
            yield return new(
                new(probe.Name, Quantity.Temperature, Invariant($"Gas temperature at {probe.Depth:0.###} m")), () =>
                    bed.Temperatures.At(probe.Depth));
        }
    }

    public static void Warn(Bed bed, ICollection<string> warnings)
    {
        var catalysts = bed.Layers.Where(layer => !bed.Spec.IsInert(layer.Spec));
        foreach (string warning in catalysts.SelectMany(layer => OutOfRange(bed, layer)).Distinct())
        {
            warnings.Add(warning);
        }

        if (!bed.Bypass.IsOutOfService && DewPointMargin(bed) < 0)
        {
            warnings.Add($"{bed.Name}: the gas is below its dew point; the model leaves the condensation out.");
        }
    }

    private static IEnumerable<string> OutOfRange(Bed bed, BedLayer layer)
    {
        var catalyst = layer.Spec.Catalyst;
        string range = $"where the range of {catalyst.Name}";
        if (!bed.Bypass.IsOutOfService && layer.Temperatures.Coldest < catalyst.MinimumTemperature)
        {
            yield return $"{bed.Name}: part of the bed is below {Celsius(catalyst.MinimumTemperature)}, {range} begins.";
        }

        if (layer.Temperatures.Hotspot.Temperature + bed.Corrections.RadialExcess > catalyst.MaximumTemperature)
        {
            yield return $"{bed.Name}: the hotspot is above {Celsius(catalyst.MaximumTemperature)}, {range} ends.";
        }

        if (bed.Inflow.Pressure > catalyst.MaximumPressure)
        {
            yield return Invariant($"{bed.Name}: the pressure is above {catalyst.MaximumPressure / 1e5:0.#} bar, {range} ends.");
        }

        if (ReductionFactor(bed.Inflow.Composition) > catalyst.MaximumReductionFactor)
        {
            yield return Invariant($"{bed.Name}: the reduction factor is above {catalyst.MaximumReductionFactor:0.##}; ")
                + "so little steam risks carbon and over-reduction.";
        }
    }

    private static double Hotspot(Bed bed) => bed.Temperatures.Hotspot.Temperature + bed.Corrections.RadialExcess;

    // The steam is richest at one of the ends, and the gas may be coldest anywhere.
    private static double DewPointMargin(Bed bed)
    {
        static double DewPoint(in GasStream gas) => Water.DewPoint(gas.Composition[Species.H2O] * gas.Pressure);

        double inlet = DewPoint(bed.Inflow), outlet = DewPoint(bed.Outflow);
        double entering = bed.Inflow.Flow > 0 ? bed.Inflow.Temperature : bed.GasTemperature(0);
        return Math.Min(Math.Min(entering - inlet, bed.Outflow.Temperature - outlet), bed.Temperatures.Coldest - Math.Min(inlet, outlet));
    }

    private static double ReductionFactor(in Composition gas) =>
        GasRatio.Of(gas[Species.CO] + gas[Species.H2], gas[Species.CO2] + gas[Species.H2O]);

    private static string Celsius(double kelvin) => Invariant($"{kelvin - Water.FreezingPoint:0} °C");
}
