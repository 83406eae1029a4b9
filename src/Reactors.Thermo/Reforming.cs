using MathNet.Numerics.RootFinding;
using static Reactors.Thermo.Species;

namespace Reactors.Thermo;

/// <summary>
/// The equilibrium of an ideal gas in which hydrocarbons are reformed: what <see cref="Equilibrium"/> finds for such a gas, but fast
/// enough for every step of a train. Feeds are in moles, temperatures in K and pressures in Pa. Not thread-safe.
/// </summary>
/// <remarks>
/// Oxygen burns and heavy hydrocarbons react completely. That leaves CH4 + H2O ⇌ CO + 3 H2, and the shift. For given moles of carbon
/// oxides the shift is a quadratic, so those moles are the one unknown. Carbon that the gas has too few other atoms to hold is left behind.
/// </remarks>
internal sealed class Reforming
{
    private const double Tolerance = 1e-14;
    private const double TemperatureTolerance = 1e-8;
    private const int MaxSteps = 200;

    private static readonly Composition MethaneReforming = new((CH4, -1), (H2O, -1), (CO, 1), (H2, 3));
    private static readonly Composition SteamSplitting = new((H2O, -2), (H2, 2), (O2, 1));
    private static readonly Composition DioxideSplitting = new((CO2, -2), (CO, 2), (O2, 1));

    // The problem in hand is kept in fields, so that a step allocates no closure. Amounts are moles of C, H2 and O in one mole of feed.
    private readonly Func<double, double> imbalance;
    private readonly Func<double, double> excessEnthalpy;
    private (Composition Feed, double Enthalpy, double Pressure) adiabatic;
    private double carbon, hydrogen, oxygen, inerts;
    private double leastOxides, mostOxides;
    private double shiftConstant, reformingConstant;

    public Reforming()
    {
        imbalance = Imbalance;
        excessEnthalpy = ExcessEnthalpy;
    }

    /// <summary>Whether a gas has more carbon than oxygen, so that a real reformer or flame would make soot of it.</summary>
    public static bool LacksOxygen(in Composition gas) => ReactingAtoms(gas) is var atoms && atoms.Carbon > atoms.Oxygen * (1 + 1e-9);

    /// <summary>The moles that a feed turns into.</summary>
    /// <param name="approach">K by which the reforming equilibrium is colder than the gas. The shift's is the gas's own.</param>
    public Composition Products(in Composition feed, double temperature, double pressure, double approach = 0)
    {
        double total = feed.Total;
        var fractions = 1 / total * feed;
        var atoms = ReactingAtoms(fractions);
        hydrogen = atoms.Hydrogen / 2;
        oxygen = atoms.Oxygen;
        carbon = Math.Min(atoms.Carbon, oxygen + hydrogen / 2);
        Composition unchanged = new((N2, fractions[N2]), (Ar, fractions[Ar]), (H2S, fractions[H2S]));
        if (oxygen - 2 * carbon - hydrogen is >= 0 and var unburnt)
        {
            return total * (unchanged + new Composition((CO2, carbon), (H2O, hydrogen), (O2, unburnt / 2)));
        }

        inerts = unchanged.Total;
        shiftConstant = ShiftReaction.EquilibriumConstant(temperature);
        reformingConstant = Constant(MethaneReforming, Math.Max(temperature - approach, Equilibrium.MinimumTemperature), pressure);
        var gas = Gas(CarbonOxides());
        return total * (unchanged + new Composition((CH4, gas.CH4), (CO, gas.CO), (H2O, gas.H2O), (CO2, gas.CO2), (H2, gas.H2)));
    }

    /// <summary>The equilibrium with an enthalpy in J, unless it holds more oxygen than a trace, which is a mole fraction.</summary>
    public EquilibriumState? RichFlame(in Composition feed, double enthalpy, double pressure, double oxygenTrace)
    {
        adiabatic = (feed.Normalized(), enthalpy / feed.Total, pressure);
        var (coldest, hottest) = (Equilibrium.MinimumTemperature, Equilibrium.MaximumTemperature);
        if (!Brent.TryFindRoot(excessEnthalpy, coldest, hottest, TemperatureTolerance, MaxSteps, out double temperature))
        {
            return null;
        }

        var moles = Products(feed, temperature, pressure);
        bool isRich = moles[O2] == 0 && Holds(SteamSplitting, moles[H2O], moles[H2]) && Holds(DioxideSplitting, moles[CO2], moles[CO]);
        return isRich ? new(temperature, pressure, moles) : null;

        // y_O2 = K (oxide/fuel)².
        bool Holds(in Composition splitting, double oxide, double fuel) =>
            Constant(splitting, temperature, pressure) * oxide * oxide <= oxygenTrace * fuel * fuel;
    }

    // K in mole fractions: exp(-ΔG/RT) (P°/P)^Δn.
    private static double Constant(in Composition reaction, double temperature, double pressure)
    {
        double change = 0;
        foreach (var species in Composition.LightSpecies)
        {
            change += reaction[species] == 0 ? 0 : reaction[species] * species.GibbsEnergy(temperature);
        }

        return Math.Exp(-change / (IdealGas.GasConstant * temperature) - reaction.Total * Math.Log(pressure / IdealGas.StandardPressure));
    }

    // H2S keeps its hydrogen.
    private static Atoms ReactingAtoms(in Composition gas)
    {
        Atoms sum = default;
        foreach (var species in Composition.AllSpecies)
        {
            var (atoms, moles) = (species.Data().Atoms, species == H2S ? 0 : gas[species]);
            sum = new(sum.Carbon + moles * atoms.Carbon, sum.Hydrogen + moles * atoms.Hydrogen, sum.Oxygen + moles * atoms.Oxygen);
        }

        return sum;
    }

    // With the least there is no CO or no H2, and with the most no methane or no steam.
    private double CarbonOxides()
    {
        leastOxides = Math.Max(0, Math.Max(carbon - hydrogen / 2, (2 * carbon + oxygen - hydrogen) / 4));
        mostOxides = Math.Min(carbon, oxygen);
        if (mostOxides - leastOxides < Tolerance)
        {
            return mostOxides;
        }

        // The root is bracketed, so a search that stops short has run into rounding.
        Brent.TryFindRoot(imbalance, leastOxides, mostOxides, Tolerance, MaxSteps, out double oxides);
        return oxides;
    }

    // (Q - K)/(Q + K) of the reforming, with Q = y_CO y_H2³ / (y_CH4 y_H2O). It rises from -1 to 1.
    private double Imbalance(double oxides)
    {
        var gas = Gas(oxides);
        double total = inerts + gas.CH4 + gas.CO + gas.H2O + gas.CO2 + gas.H2;
        double reformed = gas.CO * gas.H2 * gas.H2 * gas.H2;
        double unreformed = reformingConstant * gas.CH4 * gas.H2O * total * total;
        bool isInside = oxides > leastOxides && oxides < mostOxides && reformed + unreformed > 0;
        return isInside ? (reformed - unreformed) / (reformed + unreformed) : Math.CopySign(1, 2 * oxides - leastOxides - mostOxides);
    }

    // First all oxides are CO; then the shift goes as far as K (CO - ξ)(H2O - ξ) = ξ (H2 + ξ).
    private (double CH4, double CO, double H2O, double CO2, double H2) Gas(double oxides)
    {
        double methane = carbon - oxides;
        double steam = oxygen - oxides;
        double free = hydrogen - 2 * methane - steam;
        double linear = shiftConstant * (oxides + steam) + free;
        double constant = shiftConstant * oxides * steam;
        double root = Math.Sqrt(Math.Max(linear * linear - 4 * (shiftConstant - 1) * constant, 0));
        double shifted = constant > 0 ? Math.Min(2 * constant / (linear + root), Math.Min(oxides, steam)) : 0;
        return (methane, oxides - shifted, steam - shifted, shifted, Math.Max(free + shifted, 0));
    }

    // As a temperature, so that the root finder's one tolerance suits both axes.
    private double ExcessEnthalpy(double temperature)
    {
        var products = Products(adiabatic.Feed, temperature, adiabatic.Pressure);
        return (products.Enthalpy(temperature) - adiabatic.Enthalpy) / (10 * IdealGas.GasConstant);
    }
}
