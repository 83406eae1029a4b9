namespace Reactors.Model;

/// <summary>The ratio of two parts of a gas, such as steam to CO, which stays finite when one is absent.</summary>
internal static class GasRatio
{
    private const double Largest = 1000;

    public static double Of(double part, double whole) => part > 0 ? Math.Min(part / Math.Max(whole, 0), Largest) : 0;
}
