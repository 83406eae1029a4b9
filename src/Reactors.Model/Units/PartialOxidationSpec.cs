namespace Reactors.Model.Units;

/// <summary>An adiabatic syngas generator, or a secondary reformer. Oxygen, air and steam come with the gas or by their lines.</summary>
public sealed record PartialOxidationSpec : UnitSpec
{
    /// <summary>mol/s. The handle <c>OxygenFlow</c>.</summary>
    public double OxygenFlow { get; init; }

    /// <summary>K, or null for that of the gas. If given, the handle <c>OxygenTemperature</c>.</summary>
    public double? OxygenTemperature { get; init; }

    /// <summary>mol/s of dry air. The handle <c>AirFlow</c>.</summary>
    public double AirFlow { get; init; }

    /// <summary>K, or null for that of the gas. If given, the handle <c>AirTemperature</c>.</summary>
    public double? AirTemperature { get; init; }

    /// <summary>mol/s. The handle <c>SteamFlow</c>.</summary>
    public double SteamFlow { get; init; }

    /// <summary>K, or null for that of the gas. If given, the handle <c>SteamTemperature</c>.</summary>
    public double? SteamTemperature { get; init; }
}
