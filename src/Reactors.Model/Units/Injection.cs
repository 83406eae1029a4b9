using Reactors.Thermo;

namespace Reactors.Model.Units;

/// <summary>Adiabatic mixing with steam or water, without holdup.</summary>
internal sealed class Injection(InjectionSpec spec) : Unit(spec.Name)
{
    private const int Bisections = 45;

    private double flow = spec.Flow;
    private double temperature = spec.Temperature;

    // Of the last step.
    private double drain;
    private GasStream mixed;

    private bool IsLiquid => spec.Fluid == InjectedFluid.Water;

    public override IEnumerable<Signal> Signals()
    {
        double hottest = IsLiquid ? Water.CriticalTemperature : 1800;
        yield return new(
            Variable.Input("Flow", Quantity.Flow, $"{spec.Fluid} flow", 0, 1e6),
            () => flow, value => flow = value, () => Species.H2O.MolarMass());
        yield return new(
            Variable.Input("Temperature", Quantity.Temperature, $"{spec.Fluid} temperature", Water.FreezingPoint, hottest),
            () => temperature, value => temperature = value);
        if (IsLiquid)
        {
            yield return new(
                new("Drain", Quantity.Flow, "Water that does not evaporate") { Minimum = 0 },
                () => drain, MolarMass: () => Species.H2O.MolarMass());
        }
    }

    public override void Settle(in GasStream inlet) => Advance(inlet, 0);

    public override GasStream Advance(in GasStream inlet, double seconds) => mixed = Mix(inlet, out drain);

    public override GasStream Outlet(in GasStream inlet) => Mix(inlet, out _);

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("flow", ref flow);
        archive.Keep("temperature", ref temperature);
        archive.Keep("drain", ref drain);
        archive.Keep("mixed", ref mixed);
    }

    public override void Warn(ICollection<string> warnings)
    {
        if (drain > 0)
        {
            warnings.Add($"{Name}: the gas is saturated and cannot evaporate all the water; the model drains the rest.");
        }
        else
        {
            Condensation.Warn(Name, mixed, warnings);
        }
    }

    private static GasStream WithSteam(in GasStream inlet, double steam, double temperature) => new(
        temperature,
        inlet.Pressure,
        inlet.Flow + steam,
        steam > 0 ? (inlet.SpeciesFlows + steam * Composition.Pure(Species.H2O)).Normalized() : inlet.Composition);

    private GasStream Mix(in GasStream inlet, out double liquid)
    {
        liquid = 0;
        if (flow == 0)
        {
            return inlet;
        }

        double enthalpy = inlet.EnthalpyFlow + flow * (IsLiquid ? Water.LiquidEnthalpy(temperature) : Species.H2O.Enthalpy(temperature));
        var gas = WithSteam(inlet, flow, inlet.Temperature);
        gas = gas with { Temperature = Water.DewPoint(gas.Composition[Species.H2O] * gas.Pressure) };
        if (!IsLiquid || enthalpy >= gas.EnthalpyFlow)
        {
            return gas with { Temperature = gas.Composition.TemperatureAt(enthalpy / gas.Flow) };
        }

        // The gas ends saturated, between freezing and the dew point that all the water would give it.
        double cold = Water.FreezingPoint;
        double warm = gas.Temperature;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (cold + warm) / 2;
            var trial = WithSteam(inlet, Evaporated(inlet, enthalpy, middle), middle);
            bool tooCold = trial.Flow > inlet.Flow && Water.Condenses(trial.Composition, middle, trial.Pressure);
            (cold, warm) = tooCold ? (middle, warm) : (cold, middle);
        }

        double steam = Evaporated(inlet, enthalpy, warm);
        liquid = flow - steam;
        return WithSteam(inlet, steam, warm);
    }

    // mol/s, by the energy balance, if gas and water leave at one temperature.
    private double Evaporated(in GasStream inlet, double enthalpy, double outletTemperature)
    {
        double unevaporated = inlet.SpeciesFlows.Enthalpy(outletTemperature) + flow * Water.LiquidEnthalpy(outletTemperature);
        return Math.Clamp((enthalpy - unevaporated) / Water.LatentHeat(outletTemperature), 0, flow);
    }
}
