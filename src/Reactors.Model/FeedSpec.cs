using Reactors.Thermo;

namespace Reactors.Model;

/// <summary>Whether a feed's flow and composition include its steam.</summary>
public enum FeedBasis
{
    Wet,
    Dry,
}

/// <summary>The gas that enters the first unit, before any input is set.</summary>
public sealed record FeedSpec
{
    public FeedBasis Basis { get; init; }

    /// <summary>K, of the gas with its steam.</summary>
    public required double Temperature { get; init; }

    /// <summary>Pa, absolute.</summary>
    public required double Pressure { get; init; }

    /// <summary>mol/s, without <see cref="SteamFlow"/>.</summary>
    public required double Flow { get; init; }

    /// <summary>mol/s of steam that joins the flow.</summary>
    public double SteamFlow { get; init; }

    /// <summary>Mole fractions of <see cref="Flow"/>, with a sum within 5 % of one.</summary>
    public required Composition Composition { get; init; }

    /// <summary>The species whose fraction is what the others leave, and so is a result; or null if every fraction is an input.</summary>
    public Species? Balance { get; init; }

    /// <summary>mol/s of gas and steam.</summary>
    internal double TotalFlow => Flow + SteamFlow;

    /// <summary>
    /// Whether a flow of gas and steam, mol/s, counts as none. Below a tenth of this feed, meters read mostly their zero error, and
    /// a bed follows its wall more than its gas.
    /// </summary>
    internal bool IsAtRest(double totalFlow) => totalFlow <= 0.1 * TotalFlow;
}
