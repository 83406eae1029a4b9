using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace Reactors.Thermo;

/// <summary>A gas at chemical equilibrium.</summary>
/// <param name="Temperature">K.</param>
/// <param name="Pressure">Pa.</param>
/// <param name="Moles">Of each species, for the feed as it was given.</param>
public readonly record struct EquilibriumState(double Temperature, double Pressure, Composition Moles)
{
    /// <summary>Mole fractions.</summary>
    public Composition Composition => Moles.Normalized();

    /// <summary>Whether liquid water would form, which a calculation of one phase leaves out.</summary>
    public bool WaterCondenses => Water.Condenses(Composition, Temperature, Pressure);
}

/// <summary>A feed has no equilibrium among the chosen products, or none within the range of the species' data.</summary>
public sealed class EquilibriumException(string message) : Exception(message);

/// <summary>
/// Chemical equilibrium of one fluid phase, by minimising its Gibbs energy. It needs no first guess.
/// Feeds are in moles, temperatures in K and pressures in Pa. Not thread-safe.
/// </summary>
public sealed class Equilibrium
{
    /// <summary>K: where the NASA polynomials begin.</summary>
    public const double MinimumTemperature = 200;

    /// <summary>K: where the NASA polynomials end.</summary>
    public const double MaximumTemperature = 3500;

    private const double TemperatureTolerance = 1e-7;
    private const int MaxTemperatureSteps = 200;

    private readonly GibbsMinimiser minimiser;
    private readonly PengRobinson? realGas;

    // The adiabatic problem in hand is kept in fields, so that a reactor's step allocates no closure.
    private readonly Func<double, double> excessEnthalpy;
    private (Composition Feed, double Enthalpy, double Pressure) adiabatic;

    /// <param name="products">
    /// The species that may be present at equilibrium, or null for all. Of those, ethane, propane and butane count only if one is fed.
    /// </param>
    /// <param name="realGas">Null for the ideal gas.</param>
    /// <param name="inerts">Species that pass through unchanged, as methane does over a shift catalyst.</param>
    public Equilibrium(IEnumerable<Species>? products = null, PengRobinson? realGas = null, IEnumerable<Species>? inerts = null)
    {
        this.realGas = realGas;
        Species[] unchanged = [.. inerts ?? []];
        minimiser = new([.. (products ?? Enum.GetValues<Species>()).Except(unchanged)], unchanged, realGas)
        {
            MakesHeavySpecies = products is not null,
        };
        excessEnthalpy = ExcessEnthalpy;
    }

    /// <exception cref="EquilibriumException">The products cannot hold the feed's atoms.</exception>
    public EquilibriumState AtTemperature(in Composition feed, double temperature, double pressure)
    {
        Check(feed, temperature, pressure);
        return new(temperature, pressure, feed.Total * minimiser.Minimise(feed.Normalized(), temperature, pressure));
    }

    /// <summary>The equilibrium with the enthalpy that the feed has at <paramref name="feedTemperature"/>.</summary>
    /// <exception cref="EquilibriumException">The products cannot hold the feed's atoms, or would be too hot or too cold.</exception>
    public EquilibriumState Adiabatic(in Composition feed, double feedTemperature, double pressure)
    {
        Check(feed, feedTemperature, pressure);
        return AtEnthalpy(feed, Enthalpy(feed, feedTemperature, pressure), pressure);
    }

    /// <summary>The equilibrium with an enthalpy in J, for a feed that is mixed from several streams.</summary>
    internal EquilibriumState AtEnthalpy(in Composition feed, double enthalpy, double pressure)
    {
        adiabatic = (feed.Normalized(), enthalpy / feed.Total, pressure);
        bool found = Brent.TryFindRoot(
            excessEnthalpy, MinimumTemperature, MaximumTemperature, TemperatureTolerance, MaxTemperatureSteps, out double temperature);
        if (!found && ExcessEnthalpy(MinimumTemperature) * ExcessEnthalpy(MaximumTemperature) > 0)
        {
            throw new EquilibriumException(Invariant(
                $"The adiabatic temperature is outside {MinimumTemperature} to {MaximumTemperature} K, the range of the species' data."));
        }

        return AtTemperature(feed, temperature, pressure);
    }

    private static void Check(in Composition feed, double temperature, double pressure)
    {
        foreach (var species in Composition.AllSpecies)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(feed[species], 0, nameof(feed));
        }

        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(feed.Total, 0, nameof(feed));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(feed.Total, double.MaxValue, nameof(feed));
        ArgumentOutOfRangeException.ThrowIfLessThan(temperature, MinimumTemperature);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(temperature, MaximumTemperature);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(pressure, 0);
    }

    // As a temperature, so that the root finder's one tolerance suits both axes.
    private double ExcessEnthalpy(double temperature)
    {
        var (feed, enthalpy, pressure) = adiabatic;
        var products = minimiser.Minimise(feed, temperature, pressure);
        return (Enthalpy(products, temperature, pressure) - enthalpy) / (10 * IdealGas.GasConstant);
    }

    private double Enthalpy(in Composition moles, double temperature, double pressure) =>
        moles.Enthalpy(temperature) + moles.Total * (realGas?.DepartureEnthalpy(moles.Normalized(), temperature, pressure) ?? 0);
}
