namespace Reactors.Model.Units;

/// <summary>A loss of pressure that is the same at any flow, but never more than half the inlet's.</summary>
internal readonly struct FixedPressureDrop(double pascals)
{
    /// <summary>Pa.</summary>
    public double Behind(in GasStream inlet) => Math.Max(inlet.Pressure - pascals, inlet.Pressure / 2);

    public void Warn(string unit, in GasStream outlet, ICollection<string> warnings)
    {
        if (outlet.Pressure <= pascals)
        {
            warnings.Add($"{unit}: the pressure is too low for its pressure drop, which is cut to half the inlet pressure.");
        }
    }
}
