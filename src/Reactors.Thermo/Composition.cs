using System.Globalization;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>An amount for each species: mole fractions, or moles. A value type that never allocates.</summary>
public readonly struct Composition : IEquatable<Composition>
{
    internal const int SpeciesCount = 12;
    internal const int LightCount = 9;

    private readonly PerSpecies<double> amounts;

    /// <summary>The species that are not listed are absent.</summary>
    public Composition(params ReadOnlySpan<(Species Species, double Amount)> amounts)
    {
        foreach (var (species, amount) in amounts)
        {
            this.amounts[(int)species] += amount;
        }
    }

    internal Composition(in PerSpecies<double> amounts) => this.amounts = amounts;

    /// <summary>Every species, in the order of <see cref="Species"/>.</summary>
    public static ReadOnlySpan<Species> AllSpecies =>
    [
        Species.CO, Species.H2O, Species.CO2, Species.H2, Species.N2, Species.CH4, Species.Ar, Species.O2, Species.H2S,
        Species.C2H6, Species.C3H8, Species.C4H10,
    ];

    /// <summary>The species that any stream may hold.</summary>
    internal static ReadOnlySpan<Species> LightSpecies => AllSpecies[..LightCount];

    /// <summary>Whether it holds ethane, propane or butane, which end in a reformer and never reach a bed.</summary>
    internal bool HasHeavySpecies => ((ReadOnlySpan<double>)amounts)[LightCount..].ContainsAnyExcept(0);

    public double Total
    {
        get
        {
            double total = 0;
            foreach (double amount in amounts)
            {
                total += amount;
            }

            return total;
        }
    }

    public double this[Species species] => amounts[(int)species];

    public static Composition operator +(in Composition left, in Composition right)
    {
        var sum = left.amounts;
        for (int i = 0; i < SpeciesCount; i++)
        {
            sum[i] += right.amounts[i];
        }

        return new(sum);
    }

    public static Composition operator *(double factor, in Composition mixture)
    {
        var scaled = mixture.amounts;
        foreach (ref double amount in scaled)
        {
            amount *= factor;
        }

        return new(scaled);
    }

    public static bool operator ==(Composition left, Composition right) => left.Equals(right);

    public static bool operator !=(Composition left, Composition right) => !left.Equals(right);

    public static Composition Pure(Species species) => new((species, 1));

    public Composition With(Species species, double amount)
    {
        var changed = amounts;
        changed[(int)species] = amount;
        return new(changed);
    }

    /// <summary>Mole fractions. Nothing stays nothing.</summary>
    public Composition Normalized() => Total is > 0 and var total ? 1 / total * this : default;

    /// <summary>Mole fractions of the gas without its steam.</summary>
    public Composition Dry() => With(Species.H2O, 0).Normalized();

    /// <summary>One fraction of <see cref="Dry"/>, without the work for the others.</summary>
    internal double DryFraction(Species species)
    {
        double total = 0;
        for (int i = 0; i < SpeciesCount; i++)
        {
            total += i == (int)Species.H2O ? 0 : amounts[i];
        }

        return total > 0 && species != Species.H2O ? 1 / total * this[species] : 0;
    }

    /// <summary>Mole fractions without a solver's residue, which can leave an absent species a trace below zero.</summary>
    internal Composition Cleaned()
    {
        var positive = amounts;
        foreach (ref double amount in positive)
        {
            amount = Math.Max(amount, 0);
        }

        return new Composition(positive).Normalized();
    }

    public bool Equals(Composition other) => ((ReadOnlySpan<double>)amounts).SequenceEqual(other.amounts);

    public override bool Equals(object? obj) => obj is Composition other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(amounts[0], amounts[1], amounts[2], amounts[3], Total);

    public override string ToString()
    {
        var mixture = this;
        var present = AllSpecies.ToArray().Where(species => mixture[species] != 0);
        return string.Join(",", present.Select(species => string.Create(CultureInfo.InvariantCulture, $"{species}={mixture[species]:G6}")));
    }
}

/// <summary>One value for each species, indexed by <see cref="Species"/>.</summary>
[InlineArray(Composition.SpeciesCount)]
internal struct PerSpecies<T>
{
    private T first;
}

/// <summary>One value for each of <see cref="Composition.LightSpecies"/>.</summary>
[InlineArray(Composition.LightCount)]
internal struct PerLightSpecies<T>
{
    private T first;
}
