using CsCheck;
using static Reactors.Thermo.Species;

namespace Reactors.Thermo.Tests;

public class ReformingTests
{
    private static readonly Composition NaturalGas = new((CH4, 0.88), (C2H6, 0.05), (C3H8, 0.02), (C4H10, 0.01), (CO2, 0.01), (N2, 0.03));

    private static readonly Gen<(Composition, double, double)> States =
        Gen.Select(Mixtures.Feed, Gen.Int[400, 1400].Select(kelvin => (double)kelvin), Gen.Int[1, 100].Select(bar => 1e5 * bar));

    [Fact]
    public void Any_feed_ends_where_the_Gibbs_minimiser_does() => States.ForAll(1000, state =>
    {
        var (feed, temperature, pressure) = state;
        var products = new Reforming().Products(feed, temperature, pressure);
        Assert.All(Enum.GetValues<Species>(), species => Assert.InRange(products[species], 0, double.MaxValue));
        Assert.False(products.HasHeavySpecies);

        // Carbon may be left behind, and H2S is kept out of the reactions, so the products are the feed that the two share.
        var exact = new Equilibrium(inerts: [H2S]).AtTemperature(products, temperature, pressure).Moles;
        Assert.All(Enum.GetValues<Species>(), species => Assert.Equal(exact[species], products[species], 2e-4 * feed.Total));
        Assert.Equal(Count(feed, atoms => atoms.Hydrogen), Count(products, atoms => atoms.Hydrogen), 1e-7 * feed.Total);
        Assert.Equal(Count(feed, atoms => atoms.Oxygen), Count(products, atoms => atoms.Oxygen), 1e-7 * feed.Total);
        if (!Reforming.LacksOxygen(feed))
        {
            Assert.Equal(Count(feed, atoms => atoms.Carbon), Count(products, atoms => atoms.Carbon), 1e-7 * feed.Total);
        }
    });

    [Theory]
    [InlineData(750, 3)]
    [InlineData(1133, 3)]
    [InlineData(1200, 1.5)]
    public void Natural_gas_ends_at_the_equilibrium_of_the_light_species(double temperature, double steam)
    {
        var feed = NaturalGas.With(H2O, steam);
        var exact = new Equilibrium([.. Composition.LightSpecies]).AtTemperature(feed, temperature, 28e5).Moles;

        var products = new Reforming().Products(feed, temperature, 28e5);

        Assert.All(Enum.GetValues<Species>(), species => Assert.Equal(exact[species], products[species], 1e-10));
    }

    [Theory]
    [InlineData(0.3, true)]
    [InlineData(0.65, true)]
    [InlineData(1.6, false)]
    [InlineData(3, false)]
    public void A_flame_is_solved_only_where_no_oxygen_is_left(double oxygen, bool isRich)
    {
        var feed = NaturalGas.With(H2O, 1).With(O2, oxygen);
        var exact = new Equilibrium([.. Composition.LightSpecies]).Adiabatic(feed, 770, 30e5);

        var flame = new Reforming().RichFlame(feed, feed.Enthalpy(770), 30e5, 1e-12);

        Assert.Equal(isRich, flame is not null);
        Assert.Equal(isRich, exact.Composition[O2] < 1e-12);
        Assert.Equal(exact.Temperature, (flame ?? exact).Temperature, 1e-5);
    }

    // Enthalpies of formation at 298.15 K, kJ/mol: Pittam and Pilcher (1972).
    [Theory]
    [InlineData(C2H6, -83.8)]
    [InlineData(C3H8, -104.7)]
    [InlineData(C4H10, -125.6)]
    public void The_heavy_species_have_their_published_enthalpies(Species species, double formation) =>
        Assert.Equal(formation, species.Enthalpy(298.15) / 1000, 0.3);

    [Fact]
    public void A_feed_without_heavy_species_makes_none_unless_they_are_named()
    {
        Composition feed = new((CH4, 1), (H2O, 1));

        Assert.False(new Equilibrium().AtTemperature(feed, 900, 30e5).Moles.HasHeavySpecies);
        Assert.True(new Equilibrium(Enum.GetValues<Species>()).AtTemperature(feed, 900, 30e5).Moles.HasHeavySpecies);
    }

    private static double Count(Composition moles, Func<Atoms, double> element) =>
        Enum.GetValues<Species>().Sum(species => moles[species] * element(species.Data().Atoms));
}
