using CsCheck;

namespace Reactors.Thermo.Tests;

/// <summary>Random states over the whole stated range, drawn alike in every run.</summary>
internal static class Mixtures
{
    public static Gen<double> Temperature => Gen.Int[300_000, 2_500_000].Select(millikelvin => millikelvin / 1e3);

    public static Gen<double> Pressure => Decades(3, Math.Log10(40e6));

    /// <summary>Each species is absent, a trace, a whole number of moles (which makes feeds stoichiometric), or a main part.</summary>
    public static Gen<Composition> Feed => Gen
        .Frequency((5, Gen.Const(0.0)), (1, Decades(-25, -3)), (2, Gen.Int[1, 4].Select(n => (double)n)), (2, Decades(-2, 1)))
        .Array[Composition.SpeciesCount]
        .Select(Of)
        .Where(feed => feed.Total > 0);

    /// <summary>Mole fractions with every species present.</summary>
    public static Gen<Composition> Full => Decades(-2, 0).Array[Composition.SpeciesCount].Select(amounts => Of(amounts).Normalized());

    public static void ForAll<T>(this Gen<T> generator, int count, Action<T> assert)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < count; i++)
        {
            var sample = generator.Generate(random, null, out _);
            var failure = Record.Exception(() => assert(sample));
            Assert.True(failure is null, $"Sample {i}, {sample}: {failure?.Message}");
        }
    }

    private static Gen<double> Decades(double from, double to) =>
        Gen.Int[0, 100_000].Select(i => Math.Pow(10, from + (to - from) * i / 1e5));

    private static Composition Of(double[] amounts) => new([.. amounts.Select((amount, i) => ((Species)i, amount))]);
}
