using Reactors.Model;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.PlantFile;

internal static class FeedSection
{
    // What an analysis that is rounded to whole per cents may lack.
    private const double RoundingOfSum = 0.0151;

    public static readonly string[] SpeciesNames = Enum.GetNames<Species>();

    public static FeedSpec Read(Field field)
    {
        var feed = field.Section("basis", "temperature", "pressure", "flow", "steamFlow", "composition", "balance");
        var basis = feed["basis"]?.Choice(("wet", FeedBasis.Wet), ("dry", FeedBasis.Dry)) ?? FeedBasis.Wet;
        Species? balance = feed["balance"] is { } rest ? Balance(rest, basis) : null;
        var composition = Composition(feed.Required("composition", "{ \"CO\": 0.2, \"H2O\": 0.4, \"H2\": 0.4 }"), basis, balance);
        return new()
        {
            Basis = basis,
            Temperature = feed.Required("temperature", "\"350 degC\"").GasTemperature(),
            Pressure = feed.Required("pressure", "\"27 barg\"").Value(Dimension.Pressure, 1e4, 40e6),
            Flow = feed.Required("flow", "\"86000 Nm3/h\"").Flow(composition.Normalized().MolarMass()),
            SteamFlow = feed["steamFlow"]?.Flow(Species.H2O.MolarMass()) ?? 0,
            Composition = composition,
            Balance = balance,
        };
    }

    /// <summary>K, within the range of the model's inputs.</summary>
    public static double GasTemperature(this Field field) => field.Value(Dimension.Temperature, 230, 1800);

    /// <summary>mol/s, within the range of the model's inputs.</summary>
    public static double Flow(this Field field, double molarMass) => field.Value(Dimension.Flow, 0, 1e6, molarMass);

    private static Species Balance(Field field, FeedBasis basis)
    {
        var species = field.Choice([.. SpeciesNames.Zip(Enum.GetValues<Species>())]);
        return basis == FeedBasis.Dry && species == Species.H2O ? throw field.Wrong("a dry gas has no H2O") : species;
    }

    private static Composition Composition(Field field, FeedBasis basis, Species? balance)
    {
        var fractions = new Section(field, SpeciesNames, SpeciesHint.For);
        Composition composition = default;
        foreach (var species in Thermo.Composition.AllSpecies)
        {
            if (fractions[SpeciesNames[(int)species]] is not { } fraction)
            {
                continue;
            }

            composition = composition.With(species, fraction.Value(Dimension.Fraction, 0, 1));
            if (basis == FeedBasis.Dry && composition[Species.H2O] > 0)
            {
                throw fraction.Wrong("a dry gas has no H2O; give the steam as \"steamFlow\", or set \"basis\": \"wet\"");
            }
        }

        var stated = composition;
        composition = Feed.Balanced(stated, balance);
        if (balance is { } rest && Math.Abs(composition[rest] - stated[rest]) > RoundingOfSum)
        {
            fractions[$"{rest}"]?.Doubt(Invariant($"as the balance, it is taken as the {composition[rest]:0.####} that the rest leave"));
        }

        string sum = Invariant($"sums to {composition.Total:0.####}");
        if (Feed.ProblemWithSum(composition.Total) is not null)
        {
            throw field.Error(Invariant($"{sum}; the sum must be within {Feed.SumTolerance * 100:0} % of 1"));
        }

        if (Math.Abs(composition.Total - 1) > RoundingOfSum)
        {
            field.Doubt($"{sum}, so every fraction is scaled to make the sum 1. Look for a species that is missing or mistyped");
        }

        return composition;
    }
}
