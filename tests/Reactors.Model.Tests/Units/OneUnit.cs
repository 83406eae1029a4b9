using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

/// <summary>Trains of a single unit.</summary>
internal static class OneUnit
{
    public static FeedSpec Syngas { get; } = new()
    {
        Temperature = 700,
        Pressure = 28e5,
        Flow = 1000,
        Composition = new((Species.CO, 0.05), (Species.H2O, 0.25), (Species.CO2, 0.1), (Species.H2, 0.6)),
    };

    public static FeedSpec NaturalGas { get; } = new()
    {
        Basis = FeedBasis.Dry,
        Temperature = 790,
        Pressure = 30e5,
        Flow = 250,
        SteamFlow = 800,
        Composition = new((Species.CH4, 0.9), (Species.C2H6, 0.05), (Species.C3H8, 0.02), (Species.C4H10, 0.01), (Species.N2, 0.02)),
    };

    /// <summary>Asserts that two sets of flows, in mol/s, hold the same atoms.</summary>
    public static void AssertSameAtoms(Composition expected, Composition actual)
    {
        Func<Atoms, double>[] elements =
            [atoms => atoms.Carbon, atoms => atoms.Hydrogen, atoms => atoms.Oxygen, atoms => atoms.Nitrogen, atoms => atoms.Argon];
        Assert.All(elements, element => Assert.Equal(Count(expected, element), Count(actual, element), 1e-10 * expected.Total));

        static double Count(Composition moles, Func<Atoms, double> element) =>
            Enum.GetValues<Species>().Sum(species => moles[species] * element(species.Data().Atoms));
    }

    public static Train Settled(UnitSpec unit, FeedSpec? feed = null)
    {
        var train = new Train(new(feed ?? Syngas, [unit]));
        train.Settle();
        return train;
    }
}
