using System.Text;

namespace Reactors.Plant.Measures;

/// <summary>Powers of the SI base units.</summary>
internal readonly record struct Powers(int Metre = 0, int Kilogram = 0, int Second = 0, int Kelvin = 0, int Mole = 0)
{
    public Powers Times(Powers other, int exponent) => new(
        Metre + exponent * other.Metre,
        Kilogram + exponent * other.Kilogram,
        Second + exponent * other.Second,
        Kelvin + exponent * other.Kelvin,
        Mole + exponent * other.Mole);
}

/// <summary>Works out the size of a compound unit, such as <c>Btu/(h ft² °F)</c>, from its parts.</summary>
internal static class UnitAlgebra
{
    public const double Atmosphere = 101_325;
    public const double Rankine = 5.0 / 9;

    public static readonly Powers Pressure = new(Metre: -1, Kilogram: 1, Second: -2);
    public static readonly Powers Energy = new(Metre: 2, Kilogram: 1, Second: -2);
    public static readonly Powers Power = Energy with { Second = -3 };
    public static readonly Powers MolarFlow = new(Second: -1, Mole: 1);
    public static readonly Powers MassFlow = new(Kilogram: 1, Second: -1);

    private const double Pound = 0.45359237;
    private const double Inch = 0.0254;
    private const double Foot = 12 * Inch;
    private const double Gravity = 9.80665;
    private const double Btu = 1055.05585262;
    private const double Calorie = 4.1868;
    private const double Hour = 3600;
    private const double Day = 24 * Hour;

    // Moles of ideal gas at 1 atm: a normal m³ at 0 °C, a standard m³ at 15 °C, a standard ft³ at 60 °F.
    private const double NormalCubicMetre = Atmosphere / (Thermo.IdealGas.GasConstant * 273.15);
    private const double StandardCubicMetre = NormalCubicMetre * 273.15 / 288.15;
    private const double StandardCubicFoot = NormalCubicMetre * Foot * Foot * Foot * 273.15 / (519.67 * Rankine);

    private static readonly Atom[] Atoms = Table();

    /// <summary>Spells in ASCII what people type with °, ³, µ and the like.</summary>
    public static string Plain(string symbol)
    {
        var plain = new StringBuilder();
        foreach (char letter in symbol.Trim())
        {
            plain.Append(letter switch
            {
                '°' or 'º' or '˚' => "deg",
                '℃' => "degC",
                '℉' => "degF",
                '\u212A' => "K",
                '¹' => "1",
                '²' or '₂' => "2",
                '³' => "3",
                '⁻' or '−' => "-",
                'µ' or 'μ' => "u",
                '·' or '⋅' or '*' or '.' or '_' or '\u00A0' or '\u202F' => " ",
                '^' => "",
                _ => letter.ToString(),
            });
        }

        return plain.Replace("deg ", "deg").Replace("DEG ", "DEG").Replace("Deg ", "deg").ToString();
    }

    /// <summary>The SI value of one such unit, or null if it is unknown or measures something else.</summary>
    /// <remarks>Letter case is ignored only where the unit as typed does not fit, so <c>NM3/H</c> is understood.</remarks>
    public static double? Size(string plain, Powers wanted) =>
        Size(plain, wanted, StringComparison.Ordinal) ?? Size(plain, wanted, StringComparison.OrdinalIgnoreCase);

    // All that follows the first slash divides, as engineers mean it in W/m2K.
    private static double? Size(ReadOnlySpan<char> rest, Powers wanted, StringComparison comparison)
    {
        double size = 1;
        Powers powers = default;
        int side = 1;
        while (!(rest = rest.TrimStart(" ()-")).IsEmpty)
        {
            if (rest[0] == '/')
            {
                side = -1;
                rest = rest[1..];
                continue;
            }

            if (Longest(rest, comparison) is not { } atom)
            {
                return null;
            }

            rest = rest[atom.Symbol.Length..];
            int exponent = side * TakeExponent(ref rest);
            size *= Math.Pow(atom.Size, exponent);
            powers = powers.Times(atom.Powers, exponent);
        }

        return powers == wanted && double.IsNormal(size) ? size : null;
    }

    private static int TakeExponent(ref ReadOnlySpan<char> rest)
    {
        (int exponent, int length) = rest switch
        {
            ['-', >= '1' and <= '3', ..] => ('0' - rest[1], 2),
            [>= '1' and <= '3', ..] => (rest[0] - '0', 1),
            _ => (1, 0),
        };
        rest = rest[length..];
        return exponent;
    }

    private static Atom? Longest(ReadOnlySpan<char> text, StringComparison comparison)
    {
        Atom? longest = null;
        foreach (var atom in Atoms)
        {
            if (atom.Symbol.Length > (longest?.Symbol.Length ?? 0) && text.StartsWith(atom.Symbol, comparison))
            {
                longest = atom;
            }
        }

        return longest;
    }

    // Of two symbols that differ only in case, the first is what a careless spelling means.
    private static Atom[] Table()
    {
        List<Atom> atoms = [];
        Add(new(Metre: 1), ("m", 1), ("cm", 1e-2), ("mm", 1e-3), ("um", 1e-6), ("nm", 1e-9), ("Å angstrom", 1e-10));
        Add(new(Metre: 1), ("in inch", Inch), ("ft feet", Foot));
        Add(new(Metre: 3), ("L litre liter", 1e-3), ("mL", 1e-6));
        Add(new(Kilogram: 1), ("kg", 1), ("g", 1e-3), ("t te tonne tonnes", 1e3), ("lb lbs lbm", Pound), ("klb", 1e3 * Pound));
        Add(new(Second: 1), ("s sec second seconds", 1), ("ms", 1e-3), ("min mins minute minutes", 60),
            ("h hr hrs hour hours", Hour));
        Add(new(Second: 1), ("d day days", Day), ("week weeks", 7 * Day), ("month months", 30.4375 * Day),
            ("y yr year years", 365.25 * Day));
        Add(new(Kelvin: 1), ("K degK degC C", 1), ("degF F degR R", Rankine));
        Add(new(Mole: 1), ("mol gmol", 1), ("mmol", 1e-3), ("Mmol", 1e6), ("umol", 1e-6), ("kmol kgmol kgmole", 1e3));
        Add(new(Mole: 1), ("lbmol lbmole lb-mol", 1e3 * Pound), ("Nm3", NormalCubicMetre), ("kNm3", 1e3 * NormalCubicMetre));
        Add(new(Mole: 1), ("NL", 1e-3 * NormalCubicMetre), ("NmL", 1e-6 * NormalCubicMetre), ("Sm3", StandardCubicMetre));
        Add(new(Mole: 1), ("scf", StandardCubicFoot), ("kscf Mscf", 1e3 * StandardCubicFoot), ("MMscf", 1e6 * StandardCubicFoot));
        Add(MolarFlow, ("scfm", StandardCubicFoot / 60), ("scfh", StandardCubicFoot / Hour), ("scfd", StandardCubicFoot / Day));
        Add(MolarFlow, ("kscfh Mscfh", 1e3 * StandardCubicFoot / Hour), ("Mscfd", 1e3 * StandardCubicFoot / Day));
        Add(MolarFlow, ("MMscfh", 1e6 * StandardCubicFoot / Hour), ("MMscfd", 1e6 * StandardCubicFoot / Day));
        Add(MassFlow, ("tph", 1e3 / Hour), ("pph", Pound / Hour), ("kpph", 1e3 * Pound / Hour));
        Add(Pressure, ("Pa", 1), ("hPa", 1e2), ("kPa", 1e3), ("MPa", 1e6), ("mPa", 1e-3), ("bar", 1e5), ("mbar", 1e2),
            ("atm", Atmosphere));
        Add(Pressure, ("psi", Pound * Gravity / (Inch * Inch)), ("kgf/cm2 kg/cm2", 1e4 * Gravity),
            ("mmHg torr", Atmosphere / 760));
        Add(Pressure, ("mmH2O mmWC", Gravity), ("inH2O inWC", 1e3 * Inch * Gravity));
        Add(Energy, ("J", 1), ("kJ", 1e3), ("MJ", 1e6), ("GJ", 1e9), ("Btu", Btu), ("MMBtu", 1e6 * Btu));
        Add(Energy, ("cal", Calorie), ("kcal", 1e3 * Calorie), ("Gcal", 1e9 * Calorie));
        Add(Power, ("W", 1), ("kW", 1e3), ("MW", 1e6), ("mW", 1e-3));
        return [.. atoms];

        void Add(Powers powers, params ReadOnlySpan<(string Symbols, double Size)> units)
        {
            foreach (var (symbols, size) in units)
            {
                foreach (string symbol in symbols.Split(' '))
                {
                    atoms.Add(new(symbol, size, powers));
                }
            }
        }
    }

    private sealed record Atom(string Symbol, double Size, Powers Powers);
}
