using CsCheck;
using static Reactors.Thermo.Species;

namespace Reactors.Thermo.Tests;

public class EquilibriumTests
{
    private static readonly Species[] Shift = [CO, H2O, CO2, H2];

    private static readonly Composition[] Reactions =
    [
        ShiftReaction.Stoichiometry,
        new((CH4, -1), (H2O, -1), (CO, 1), (H2, 3)),
        new((H2, -2), (O2, -1), (H2O, 2)),
        new((CO, -2), (O2, -1), (CO2, 2)),
    ];

    private static Gen<(Composition, double, double)> States => Gen.Select(Mixtures.Feed, Mixtures.Temperature, Mixtures.Pressure);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_feed_keeps_its_atoms_and_ends_with_no_affinity(bool real)
    {
        var eos = real ? new PengRobinson((H2O, CO2, 0.19), (H2O, CH4, 0.48)) : null;
        var equilibrium = new Equilibrium(realGas: eos);
        States.ForAll(3000, state =>
        {
            var (feed, temperature, pressure) = state;
            var result = equilibrium.AtTemperature(feed, temperature, pressure);
            AssertSameAtoms(feed, result.Moles);
            AssertNoAffinity(result, eos);
        });
    }

    [Fact]
    public void Any_products_that_include_the_feed_keep_its_atoms() =>
        Gen.Select(States, Gen.Bool.Array[Composition.SpeciesCount]).ForAll(3000, sample =>
        {
            var ((feed, temperature, pressure), allowed) = sample;
            var products = Enum.GetValues<Species>().Where(species => allowed[(int)species] || feed[species] > 0).ToList();
            var result = new Equilibrium(products).AtTemperature(feed, temperature, pressure);
            AssertSameAtoms(feed, result.Moles);
            AssertNoAffinity(result, null);
            Assert.All(Enum.GetValues<Species>().Except(products), species => Assert.Equal(0, result.Moles[species]));
        });

    [Fact]
    public void Any_other_products_keep_the_atoms_or_are_refused() =>
        Gen.Select(States, Gen.Int[0, 5].Array[Composition.SpeciesCount]).ForAll(3000, sample =>
        {
            var ((feed, temperature, pressure), dice) = sample;
            var equilibrium = new Equilibrium(Enum.GetValues<Species>().Where(species => dice[(int)species] > 0));
            try
            {
                AssertSameAtoms(feed, equilibrium.AtTemperature(feed, temperature, pressure).Moles);
            }
            catch (EquilibriumException error)
            {
                Assert.Contains("holds the atoms", error.Message);
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_adiabatic_equilibrium_keeps_the_enthalpy(bool real)
    {
        var eos = real ? new PengRobinson() : null;
        var equilibrium = new Equilibrium(realGas: eos);
        Gen.Select(Mixtures.Feed, Gen.Int[650, 1200], Mixtures.Pressure).ForAll(300, state =>
        {
            var (fuel, temperature, pressure) = state;
            var feed = fuel.Normalized() + Composition.Pure(N2) + Composition.Pure(H2O);
            var result = equilibrium.Adiabatic(feed, temperature, pressure);
            Assert.Equal(Enthalpy(feed, temperature), Enthalpy(result.Moles, result.Temperature), 1.0);

            double Enthalpy(Composition moles, double t) =>
                moles.Enthalpy(t) + moles.Total * (eos?.DepartureEnthalpy(moles.Normalized(), t, pressure) ?? 0);
        });
    }

    [Fact]
    public void An_inert_passes_through_and_the_rest_ends_with_no_affinity() => Gen.Select(States, Gen.Enum<Species>()).ForAll(500, sample =>
    {
        var ((feed, temperature, pressure), inert) = sample;
        var eos = new PengRobinson();
        var result = new Equilibrium(realGas: eos, inerts: [inert]).AtTemperature(feed, temperature, pressure);
        AssertSameAtoms(feed, result.Moles);
        Assert.Equal(feed[inert], result.Moles[inert], 1e-12 * feed[inert]);
        AssertNoAffinity(result, eos, inert);
    });

    [Fact]
    public void Cold_steam_dissociates_into_two_hydrogen_for_each_oxygen()
    {
        var moles = new Equilibrium().AtTemperature(Composition.Pure(H2O), 300, 1e3).Moles;

        Assert.InRange(moles[H2], 1e-28, 1e-24);
        Assert.Equal(2, moles[H2] / moles[O2], 1e-9);
    }

    [Fact]
    public void Pure_carbon_monoxide_has_nothing_to_turn_into()
    {
        var moles = new Equilibrium().AtTemperature(Composition.Pure(CO), 800, 30e5).Moles;

        Assert.Equal(1, moles[CO], 1e-12);
        Assert.Equal(0, moles.With(CO, 0).Total);
    }

    [Fact]
    public void A_feed_species_need_not_be_a_product()
    {
        var moles = new Equilibrium(Shift).AtTemperature(new((CH4, 1), (O2, 1)), 1500, 1e5).Moles;

        Assert.Equal(3, moles.Total, 1e-10);
        Assert.Equal(ShiftReaction.EquilibriumConstant(1500), moles[CO2] * moles[H2] / (moles[CO] * moles[H2O]), 1e-9);
    }

    [Theory]
    [InlineData(N2, 1)]
    [InlineData(CH4, 5)]
    [InlineData(O2, 5)]
    public void Products_that_cannot_hold_the_atoms_are_refused(Species extra, double moles)
    {
        var feed = new Composition((CO, 1), (H2O, 1), (extra, moles));

        var error = Assert.Throws<EquilibriumException>(() => new Equilibrium(Shift).AtTemperature(feed, 700, 1e5));

        Assert.Contains("holds the atoms", error.Message);
    }

    [Fact]
    public void A_flame_beyond_the_data_is_refused() =>
        Assert.Throws<EquilibriumException>(() => new Equilibrium().Adiabatic(new((H2, 2), (O2, 1)), 800, 30e5));

    [Theory]
    [InlineData(double.NaN, 700, 1e5)]
    [InlineData(-1, 700, 1e5)]
    [InlineData(0, 700, 1e5)]
    [InlineData(1, double.NaN, 1e5)]
    [InlineData(1, 5000, 1e5)]
    [InlineData(1, 700, 0)]
    public void A_state_without_meaning_is_refused(double moles, double temperature, double pressure) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new Equilibrium().AtTemperature(new((CO, moles)), temperature, pressure));

    [Theory]
    [InlineData(400, true)]
    [InlineData(520, false)]
    public void It_says_when_water_would_condense(double temperature, bool condenses) =>
        Assert.Equal(condenses, new Equilibrium(Shift).AtTemperature(new((CO, 1), (H2O, 3)), temperature, 30e5).WaterCondenses);

    private static void AssertSameAtoms(Composition feed, Composition products)
    {
        Func<Atoms, double>[] elements = [a => a.Carbon, a => a.Hydrogen, a => a.Oxygen, a => a.Nitrogen, a => a.Argon, a => a.Sulfur];
        foreach (var element in elements)
        {
            double Count(Composition moles) => Enum.GetValues<Species>().Sum(species => moles[species] * element(species.Data().Atoms));
            Assert.Equal(Count(feed), Count(products), 1e-9 * Count(feed));
        }
    }

    private static void AssertNoAffinity(EquilibriumState state, PengRobinson? eos, Species? inert = null)
    {
        var (temperature, pressure, _) = state;
        var logFugacity = eos?.LogFugacityCoefficients(state.Composition, temperature, pressure) ?? default;
        foreach (var reaction in Reactions)
        {
            var involved = Enum.GetValues<Species>().Where(species => reaction[species] != 0).ToList();
            if (involved.TrueForAll(species => species != inert && state.Composition[species] > 1e-290))
            {
                Assert.Equal(0, involved.Sum(species => reaction[species] * Potential(species)), 1e-7);
            }
        }

        double Potential(Species species) => species.GibbsEnergy(temperature) / (IdealGas.GasConstant * temperature)
            + Math.Log(state.Composition[species] * pressure / IdealGas.StandardPressure) + logFugacity[species];
    }
}
