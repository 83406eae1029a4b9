namespace Reactors.Plant.Measures;

/// <summary>A unit as a user names it: SI = value × <paramref name="Scale"/> + <paramref name="Offset"/>.</summary>
/// <param name="ByMass">A mass flow that stands for a molar one, so that converting needs the molar mass in kg/mol.</param>
internal sealed record UnitOfMeasure(string Symbol, double Scale, double Offset = 0, bool ByMass = false)
{
    /// <summary>The symbol as it follows a number: nothing for a plain one.</summary>
    public string Label => Symbol == "1" ? "" : Symbol;

    public double ToSi(double value, double molarMass = double.NaN) => (value * Scale + Offset) / (ByMass ? molarMass : 1);

    public double FromSi(double value, double molarMass = double.NaN) => (value * (ByMass ? molarMass : 1) - Offset) / Scale;
}
