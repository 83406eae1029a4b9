namespace Reactors.Plant.Measures;

/// <summary>The unit in which people read a variable: SI = value × <paramref name="Scale"/> + <paramref name="Offset"/>.</summary>
/// <param name="Resolution">The least change worth showing, in SI.</param>
internal sealed record DisplayUnit(string Symbol, double Scale, double Offset, double Resolution)
{
    public int Decimals => Math.Clamp((int)Math.Round(-Math.Log10(Resolution / Scale)), 0, 6);

    /// <summary>The unit of a difference between two values, such as a sigma or a residual.</summary>
    public DisplayUnit Difference => Offset == 0
        ? this
        : this with { Offset = 0, Symbol = Symbol == "°C" ? "K" : Symbol.TrimEnd('g', 'G', '(', ')', ' ') };

    public double FromSi(double value) => (value - Offset) / Scale;

    public double ToSi(double value) => value * Scale + Offset;

    /// <summary>An SI value to some significant digits, with the symbol: "545.2 °F".</summary>
    public string Text(double si, int digits = 4) => $"{Figures.Rounded(FromSi(si), digits)} {Symbol}".TrimEnd();
}
