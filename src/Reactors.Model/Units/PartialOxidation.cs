using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Units;

/// <summary>Brings gas, oxygen and steam to adiabatic equilibrium, at once and without holdup.</summary>
internal sealed class PartialOxidation(PartialOxidationSpec spec) : Unit(spec.Name)
{
    // K. A colder gas is too slow to reach equilibrium, and a hotter one holds radicals that are not among the species.
    private const double Coldest = 1000;
    private const double Hottest = 2500;

    // A rich flame leaves some 1e-17 of oxygen, which should not count as oxygen into the next bed.
    private const double OxygenTrace = 1e-12;

    private readonly Equilibrium equilibrium = new();
    private readonly Line oxygen = new("Oxygen", Species.O2, spec.OxygenFlow, spec.OxygenTemperature);
    private readonly Line steam = new("Steam", Species.H2O, spec.SteamFlow, spec.SteamTemperature);
    private GasStream product;

    // The last problem and its answer: between changes of the inputs, every step asks the same.
    private (Composition Moles, double Enthalpy, double Pressure) solved;
    private GasStream solution;

    public override IEnumerable<Signal> Signals() => [.. oxygen.Signals(), .. steam.Signals()];

    public override void Settle(in GasStream inlet) => Advance(inlet, 0);

    public override GasStream Advance(in GasStream inlet, double seconds) => product = Outlet(inlet);

    public override GasStream Outlet(in GasStream inlet)
    {
        var moles = inlet.Flow * inlet.Composition.Cleaned() + oxygen.Moles + steam.Moles;
        if (moles.Total == 0)
        {
            return inlet with { Composition = WithoutOxygen(inlet.Composition) };
        }

        double enthalpy = inlet.EnthalpyFlow + oxygen.EnthalpyFlow(inlet.Temperature) + steam.EnthalpyFlow(inlet.Temperature);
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
        archive.Keep("product", ref product);
    }

    public override void Warn(ICollection<string> warnings)
    {
        if (product.Flow > 0 && product.Temperature is < Coldest or > Hottest)
        {
            warnings.Add(Invariant($"{Name}: the gas leaves outside {Coldest} to {Hottest} K, where equilibrium describes a flame."));
        }

        Condensation.Warn(Name, product, warnings);
    }

    // Nothing flows, so no oxygen reaches the next unit.
    private static Composition WithoutOxygen(in Composition gas) =>
        gas[Species.O2] < 1 ? gas.With(Species.O2, 0).Normalized() : Composition.Pure(Species.N2);

    private GasStream Burn(in Composition moles, double enthalpy, double pressure)
    {
        try
        {
            var flame = equilibrium.AtEnthalpy(moles, enthalpy, pressure);
            var gas = flame.Composition[Species.O2] < OxygenTrace ? WithoutOxygen(flame.Composition) : flame.Composition;
            return new(flame.Temperature, pressure, flame.Moles.Total, gas);
        }
        catch (EquilibriumException error)
        {
            throw new ModelException($"{Name}: {error.Message} Check the ratio of oxygen to fuel.");
        }
    }

    // A supply of one pure gas to the burner.
    private sealed class Line(string name, Species species, double flow, double? ownTemperature) : IStateful
    {
        private double temperature = ownTemperature ?? 0;

        public Composition Moles => flow * Composition.Pure(species);

        public double EnthalpyFlow(double gasTemperature) => flow * species.Enthalpy(ownTemperature is null ? gasTemperature : temperature);

        public IEnumerable<Signal> Signals()
        {
            yield return new(
                Variable.Input($"{name}Flow", Quantity.Flow, $"{name} flow", 0, 1e6),
                () => flow, value => flow = value, () => species.MolarMass());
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
