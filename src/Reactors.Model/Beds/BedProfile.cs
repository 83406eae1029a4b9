namespace Reactors.Model.Beds;

/// <summary>The state along a bed, one point for each strip.</summary>
internal sealed record BedProfile(string Bed, IReadOnlyList<ProfilePoint> Points);

/// <summary>One strip, in SI. The catalyst temperature is that of the pellet's hottest shell.</summary>
internal readonly record struct ProfilePoint(
    double Depth, double Temperature, double CatalystTemperature, double Pressure, Thermo.Composition Composition, double Activity)
{
    /// <summary>The activity's standard deviation, where it is an estimate; else NaN.</summary>
    public double ActivitySigma { get; init; } = double.NaN;
}
