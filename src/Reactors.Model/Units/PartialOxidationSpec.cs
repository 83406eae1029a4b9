namespace Reactors.Model.Units;

/// <summary>An adiabatic syngas generator. Its oxygen and steam may come with the gas, by lines of their own, or both.</summary>
public sealed record PartialOxidationSpec : UnitSpec
{
    /// <summary>mol/s. The handle <c>OxygenFlow</c>.</summary>
    public double OxygenFlow { get; init; }

    /// <summary>K, or null for that of the gas. If given, the handle <c>OxygenTemperature</c>.</summary>
    public double? OxygenTemperature { get; init; }

    /// <summary>mol/s. The handle <c>SteamFlow</c>.</summary>
    public double SteamFlow { get; init; }

    /// <summary>K, or null for that of the gas. If given, the handle <c>SteamTemperature</c>.</summary>
    public double? SteamTemperature { get; init; }
}
