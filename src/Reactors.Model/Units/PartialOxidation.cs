using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Units;

/// <summary>Brings gas, oxygen, air and steam to adiabatic equilibrium, at once and without holdup.</summary>
internal sealed class PartialOxidation(PartialOxidationSpec spec) : Unit(spec.Name)
{
    // K. A colder gas is too slow to reach equilibrium, and a hotter one holds radicals that are not among the species.
    private const double Coldest = 1000;
    private const double Hottest = 2500;

    // A rich flame leaves some 1e-17 of oxygen, which should not count as oxygen into the next bed.
    private const double OxygenTrace = 1e-12;

    /// <summary>Mole fractions of dry air.</summary>
    public static readonly Composition Air = new((Species.N2, 0.7808), (Species.O2, 0.2095), (Species.Ar, 0.0093), (Species.CO2, 0.0004));

    private readonly Reforming reforming = new();
    private readonly Equilibrium equilibrium = new([.. Composition.LightSpecies]);
    private readonly Line oxygen = new("Oxygen", Composition.Pure(Species.O2), spec.OxygenFlow, spec.OxygenTemperature);
    private readonly Line steam = new("Steam", Composition.Pure(Species.H2O), spec.SteamFlow, spec.SteamTemperature);
    private readonly Line air = new("Air", Air, spec.AirFlow, spec.AirTemperature);
    private GasStream product;

    // The last problem and its answer: between changes of the inputs, every step asks the same.
    private (Composition Moles, double Enthalpy, double Pressure) solved;
    private GasStream solution;

    // A unit's first handle is its main one.
    public override IEnumerable<Signal> Signals() => spec.AirFlow > 0
        ? [.. air.Signals(), .. oxygen.Signals(), .. steam.Signals()]
        : [.. oxygen.Signals(), .. steam.Signals(), .. air.Signals()];

    public override void Settle(in GasStream inlet) => Advance(inlet, 0);

    public override GasStream Advance(in GasStream inlet, double seconds) => product = Outlet(inlet);

    public override GasStream Outlet(in GasStream inlet)
    {
        var moles = inlet.Flow * inlet.Composition.Cleaned() + oxygen.Moles + steam.Moles + air.Moles;
        if (moles.Total == 0)
        {
            return inlet with { Composition = Idle(inlet.Composition) };
        }

        double enthalpy = inlet.EnthalpyFlow
            + oxygen.EnthalpyFlow(inlet.Temperature) + steam.EnthalpyFlow(inlet.Temperature) + air.EnthalpyFlow(inlet.Temperature);
        if (solved != (moles, enthalpy, inlet.Pressure))
        {
            solution = Burn(moles, enthalpy, inlet.Pressure);
            solved = (moles, enthalpy, inlet.Pressure);
        }

        return solution;
    }

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("oxygen", oxygen);
        archive.Keep("steam", steam);
        archive.Keep("air", air);
        archive.Keep("product", ref product);
    }

    public override void Warn(ICollection<string> warnings)
    {
        if (product.Flow > 0 && product.Temperature is < Coldest or > Hottest)
        {
            warnings.Add(Invariant($"{Name}: the gas leaves outside {Coldest} to {Hottest} K, where equilibrium describes a flame."));
        }

        if (product.Flow > 0 && Reforming.LacksOxygen(product.Composition))
        {
            warnings.Add($"{Name}: there is less oxygen than carbon, so the flame would make soot; the model leaves that out.");
        }

        Condensation.Warn(Name, product, warnings);
    }

    // Nothing flows, so neither oxygen nor a heavy hydrocarbon reaches the next unit.
    private static Composition Idle(in Composition gas)
    {
        var rest = gas.With(Species.O2, 0).With(Species.C2H6, 0).With(Species.C3H8, 0).With(Species.C4H10, 0);
        return rest.Total > 0 ? rest.Normalized() : Composition.Pure(Species.N2);
    }

    private GasStream Burn(in Composition moles, double enthalpy, double pressure)
    {
        try
        {
            var flame = reforming.RichFlame(moles, enthalpy, pressure, OxygenTrace) ?? equilibrium.AtEnthalpy(moles, enthalpy, pressure);
            var gas = flame.Composition[Species.O2] < OxygenTrace ? flame.Moles.With(Species.O2, 0).Normalized() : flame.Composition;
            return new(flame.Temperature, pressure, flame.Moles.Total, gas);
        }
        catch (EquilibriumException error)
        {
            throw new ModelException($"{Name}: {error.Message} Check the ratio of oxygen to fuel.");
        }
    }

    // A supply of one gas to the burner.
    private sealed class Line(string name, Composition gas, double flow, double? ownTemperature) : IStateful
    {
        private double temperature = ownTemperature ?? 0;

        public Composition Moles => flow * gas;

        public double EnthalpyFlow(double gasTemperature) => flow * gas.Enthalpy(ownTemperature is null ? gasTemperature : temperature);

        public IEnumerable<Signal> Signals()
        {
            yield return new(
                Variable.Input($"{name}Flow", Quantity.Flow, $"{name} flow", 0, 1e6),
                () => flow, value => flow = value, () => gas.MolarMass());
            if (ownTemperature is not null)
            {
                yield return new(
                    Variable.Input($"{name}Temperature", Quantity.Temperature, $"{name} temperature", 230, 1800),
                    () => temperature, value => temperature = value);
            }
        }

        public void Persist(ref StateArchive archive)
        {
            archive.Keep("flow", ref flow);
            archive.Keep("temperature", ref temperature);
        }
    }
}
