using System.Globalization;
using Reactors.Model;
using static Reactors.Plant.Measures.UnitAlgebra;

namespace Reactors.Plant.Measures;

/// <summary>A kind of value, and the units in which it may be given.</summary>
internal sealed class Dimension
{
    public static readonly Dimension Number = new("a plain number", Proportion, "1", "%");
    public static readonly Dimension Fraction = new("a fraction", Proportion, "1", "%", "ppm") { DisplaySymbol = "%" };
    public static readonly Dimension Temperature =
        new("a temperature", Thermometric, "K", "degC", "degF") { DisplaySymbol = "°C" };
    public static readonly Dimension TemperatureDifference = new("a temperature difference", new Powers(Kelvin: 1), "K", "degF");
    public static readonly Dimension Pressure =
        new("a pressure", AbsoluteOrGauge, "Pa", "bar", "barg", "kPa", "MPa", "atm", "psia", "psig") { DisplaySymbol = "bar" };
    public static readonly Dimension PressureDifference =
        new("a pressure difference", Differential, "Pa", "bar", "mbar", "kPa", "psi") { DisplaySymbol = "bar" };
    public static readonly Dimension Flow =
        new("a flow", MolarOrMass, "mol/s", "kmol/h", "Nm3/h", "MMscfd", "kg/h", "t/h", "lb/h") { DisplaySymbol = "kmol/h" };
    public static readonly Dimension Length = new("a length", new Powers(Metre: 1), "m", "mm", "nm", "ft", "in");
    public static readonly Dimension Time =
        new("a time", new Powers(Second: 1), "s", "ms", "min", "h", "d") { DisplaySymbol = "min" };
    public static readonly Dimension Power =
        new("a power", UnitAlgebra.Power, "W", "kW", "MW", "MMBtu/h") { DisplaySymbol = "MW" };
    public static readonly Dimension ThermalConductance =
        new("a conductance", UnitAlgebra.Power with { Kelvin = -1 }, "W/K", "kW/K", "Btu/(h degF)") { DisplaySymbol = "kW/K" };
    public static readonly Dimension HeatTransfer =
        new("a heat-transfer coefficient", UnitAlgebra.Power with { Metre = 0, Kelvin = -1 }, "W/(m2 K)", "Btu/(h ft2 degF)");
    public static readonly Dimension Conductivity =
        new("a thermal conductivity", UnitAlgebra.Power with { Metre = 1, Kelvin = -1 }, "W/(m K)", "Btu/(h ft degF)");
    public static readonly Dimension HeatCapacity =
        new("a heat capacity", Energy with { Kilogram = 0, Kelvin = -1 }, "J/(kg K)", "kJ/(kg K)", "Btu/(lb degF)");
    public static readonly Dimension MolarEnergy =
        new("a molar energy", Energy with { Mole = -1 }, "J/mol", "kJ/mol", "kcal/mol");
    public static readonly Dimension Diffusivity =
        new("a diffusivity", new Powers(Metre: 2, Second: -1), "m2/s", "cm2/s", "ft2/h");
    public static readonly Dimension Velocity = new("a velocity", new Powers(Metre: 1, Second: -1), "m/s", "cm/s", "ft/s");
    public static readonly Dimension Mass = new("a mass", new Powers(Kilogram: 1), "kg", "t", "lb");
    public static readonly Dimension Volume = new("a volume", new Powers(Metre: 3), "m3", "cm3", "ft3");
    public static readonly Dimension Density = new("a density", new Powers(Metre: -3, Kilogram: 1), "kg/m3", "g/cm3", "lb/ft3");
    public static readonly Dimension Loading =
        new("an amount for each mass", new Powers(Kilogram: -1, Mole: 1), "mol/kg", "umol/g");
    public static readonly Dimension Rate =
        new("a rate for each mass of catalyst", MolarFlow with { Kilogram = -1 }, "mol/(kg s)", "mol/(g h)", "kmol/(kg h)");

    private const int MaxSymbolLength = 40;

    private readonly Func<string, UnitOfMeasure?> find;
    private readonly string[] usual;

    /// <param name="usual">The SI unit, then others to suggest.</param>
    private Dimension(string name, Func<string, UnitOfMeasure?> find, params string[] usual)
    {
        Name = name;
        this.find = find;
        this.usual = usual;
        Si = new(usual[0], 1);
    }

    private Dimension(string name, Powers powers, params string[] usual)
        : this(name, plain => Scaled(plain, powers), usual)
    {
    }

    /// <summary>With its article, for messages.</summary>
    public string Name { get; }

    public UnitOfMeasure Si { get; }

    /// <summary>The engineering unit of tables and the page. A plain number's symbol is empty.</summary>
    public UnitOfMeasure Display => field ??= this == Number ? new("", 1) : Unit(DisplaySymbol ?? Si.Symbol)!;

    /// <summary>Whether a bare number is a whole value.</summary>
    public bool IsDimensionless => this == Number || this == Fraction;

    /// <summary>The end of a message about a wrong unit.</summary>
    public string Advice => $"{Name} takes a unit such as {string.Join(", ", usual[..^1])} or {usual[^1]}";

    private string? DisplaySymbol { get; init; }

    public static Dimension Of(Quantity quantity) => quantity switch
    {
        Quantity.Number => Number,
        Quantity.Fraction => Fraction,
        Quantity.Temperature => Temperature,
        Quantity.TemperatureDifference => TemperatureDifference,
        Quantity.Pressure => Pressure,
        Quantity.PressureDifference => PressureDifference,
        Quantity.Flow => Flow,
        Quantity.Length => Length,
        Quantity.Time => Time,
        Quantity.Power => Power,
        Quantity.ThermalConductance => ThermalConductance,
        _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
    };

    /// <summary>The unit with this symbol, or null if it is unknown or measures something else.</summary>
    public UnitOfMeasure? Unit(string symbol) =>
        symbol.Length <= MaxSymbolLength && find(Plain(symbol)) is { } unit ? unit with { Symbol = symbol.Trim() } : null;

    /// <summary>The SI value of an argument such as <c>--step "1 s"</c>.</summary>
    /// <param name="name">What the message calls it.</param>
    /// <param name="molarMass">kg/mol, where a flow may be given by mass.</param>
    /// <exception cref="BadInputException">It is no such value.</exception>
    public double Parse(string text, string name, double molarMass = double.NaN)
    {
        if (Read(text, out var measure) is { } problem)
        {
            throw new BadInputException($"{name} is {Wording.Quote(text)}: {problem}.");
        }

        return measure.Unit.ByMass && double.IsNaN(molarMass)
            ? throw new BadInputException($"{name} is {Wording.Quote(text)}: give a molar flow here, such as kmol/h or Nm3/h.")
            : measure.Unit.ToSi(measure.Value, molarMass);
    }

    /// <summary>Reads a number with its unit.</summary>
    /// <returns>Null, or what is wrong with it.</returns>
    public string? Read(string text, out Measure measure)
    {
        measure = new(double.NaN, Si);
        var (number, symbol) = Measure.Split(text);
        if (symbol.StartsWith(','))
        {
            return "write the number with a decimal point and no comma";
        }

        if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value))
        {
            return IsDimensionless ? "it must be a number" : $"it must be a number and its unit; {Advice}";
        }

        if (symbol.Length == 0 && !IsDimensionless)
        {
            return $"it needs its unit, as in \"{number} {Plain(Display.Symbol)}\"; {Advice}";
        }

        if (Unit(symbol) is not { } unit)
        {
            return $"the unit {Wording.Quote(symbol)} does not fit; {Advice}";
        }

        measure = new(value, unit);
        return null;
    }

    private static UnitOfMeasure? Scaled(string plain, Powers powers) =>
        Size(plain, powers) is { } size ? new(plain, size) : null;

    private static UnitOfMeasure? Proportion(string plain) => plain.Replace(" ", "").ToLowerInvariant() switch
    {
        "" or "1" or "-" or "mol/mol" or "fraction" => new(plain, 1),
        "%" or "mol%" or "mol-%" or "%mol" or "vol%" or "vol-%" or "%vol" or "%v/v" or "percent" or "pct" => new(plain, 1e-2),
        "ppm" or "ppmv" or "umol/mol" => new(plain, 1e-6),
        "ppb" or "ppbv" => new(plain, 1e-9),
        _ => null,
    };

    private static UnitOfMeasure? Thermometric(string plain) => plain.ToLowerInvariant() switch
    {
        "k" or "degk" or "kelvin" => new(plain, 1),
        "degc" or "c" or "oc" or "0c" or "?c" or "âdegc" or "gradc" or "grad c" or "degrees c" or "celsius" => new(plain, 1, 273.15),
        "degf" or "f" or "of" or "0f" or "?f" or "âdegf" or "degrees f" or "fahrenheit" => new(plain, Rankine, 459.67 * Rankine),
        "degr" or "r" => new(plain, Rankine),
        _ => null,
    };

    private static UnitOfMeasure? AbsoluteOrGauge(string plain) =>
        Scaled(plain, UnitAlgebra.Pressure)
        ?? Marked(plain, "a", "abs")
        ?? (Marked(plain, "g", "gauge") is { } gauge ? gauge with { Offset = Atmosphere } : null);

    private static UnitOfMeasure? Differential(string plain) => Scaled(plain, UnitAlgebra.Pressure) ?? Marked(plain, "d");

    // A pressure unit with a mark after it: barg, bar g, bar(g).
    private static UnitOfMeasure? Marked(string plain, params ReadOnlySpan<string> marks)
    {
        plain = plain.TrimEnd(')');
        foreach (string mark in marks)
        {
            if (plain.EndsWith(mark, StringComparison.OrdinalIgnoreCase))
            {
                return Scaled(plain[..^mark.Length], UnitAlgebra.Pressure);
            }
        }

        return null;
    }

    private static UnitOfMeasure? MolarOrMass(string plain) =>
        Scaled(plain, MolarFlow) ?? (Scaled(plain, MassFlow) is { } mass ? mass with { ByMass = true } : null);
}
