using Reactors.Thermo;

namespace Reactors.Model.Units;

/// <summary>Leaves the gas saturated, by Raoult's law, at once and without holdup. No gas dissolves in the water.</summary>
internal sealed class Separator(SeparatorSpec spec) : Unit(spec.Name)
{
    private readonly FixedPressureDrop drop = new(spec.PressureDrop);
    private double temperature = spec.Temperature;

    // Of the last step.
    private GasStream fed, product;

    private double Drain => fed.Flow - product.Flow;

    public override IEnumerable<Signal> Signals() =>
    [
        new(
            Variable.Input("Temperature", Quantity.Temperature, "Temperature in the drum", Water.FreezingPoint, Water.CriticalTemperature),
            () => temperature, value => temperature = value),
        new(new("Drain", Quantity.Flow, "Water that condenses") { Minimum = 0 }, () => Drain, MolarMass: () => Species.H2O.MolarMass()),
        new(
            new("Duty", Quantity.Power, "Heat taken from the gas and its condensate"),
            () => fed.EnthalpyFlow - product.EnthalpyFlow - Drain * Water.LiquidEnthalpy(product.Temperature)),
    ];

    public override void Settle(in GasStream inlet) => Advance(inlet, 0);

    public override GasStream Advance(in GasStream inlet, double seconds)
    {
        fed = inlet;
        return product = Outlet(inlet);
    }

    public override GasStream Outlet(in GasStream inlet)
    {
        var cooled = inlet with { Temperature = temperature, Pressure = drop.Behind(inlet) };
        if (!Water.Condenses(cooled.Composition, temperature, cooled.Pressure))
        {
            return cooled;
        }

        var dry = inlet.Composition.With(Species.H2O, 0);
        double saturated = Water.SaturationPressure(temperature) / cooled.Pressure;
        return dry.Total > 0
            ? cooled with
            {
                Flow = inlet.Flow * dry.Total / (1 - saturated),
                Composition = ((1 - saturated) / dry.Total * dry).With(Species.H2O, saturated),
            }
            : cooled with { Flow = 0 };
    }

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("temperature", ref temperature);
        archive.Keep("fed", ref fed);
        archive.Keep("product", ref product);
    }

    public override void Warn(ICollection<string> warnings) => drop.Warn(Name, product, warnings);
}
