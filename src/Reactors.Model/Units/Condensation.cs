using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Units;

/// <summary>The train carries gas only, so a unit says when its gas would not stay gas.</summary>
internal static class Condensation
{
    public static void Warn(string unit, in GasStream gas, ICollection<string> warnings)
    {
        if (gas.Flow > 0 && Water.Condenses(gas.Composition, gas.Temperature, gas.Pressure))
        {
            double dewPoint = Water.DewPoint(gas.Composition[Species.H2O] * gas.Pressure) - Water.FreezingPoint;
            warnings.Add(Invariant($"{unit}: the gas is below its dew point of {dewPoint:0} °C; the model leaves the condensation out."));
        }
    }
}
