namespace Reactors.Model.Beds;

/// <summary>
/// The balls and steel behind the catalyst, as one mass that takes the gas's temperature. Only an estimator gives it any.
/// </summary>
internal sealed class Support(BedCorrections corrections) : IStateful
{
    /// <summary>K.</summary>
    public double Temperature { get; set; }

    /// <summary>What leaves it at this instant.</summary>
    public GasStream Outlet(in GasStream gas) => corrections.SupportMoles > 0 ? gas with { Temperature = Temperature } : gas;

    /// <summary>n dT/dt = F (T_gas - T), solved for a step.</summary>
    /// <param name="gas">The mean of what left the catalyst in the step.</param>
    /// <param name="latest">K, of what leaves the catalyst at the step's end. Without a mass, the mean will do.</param>
    /// <returns>The mean of what left the support.</returns>
    public GasStream Advance(in GasStream gas, double latest, double seconds)
    {
        if (corrections.SupportMoles <= 0)
        {
            Temperature = latest;
            return gas;
        }

        double turnovers = gas.Flow * seconds / corrections.SupportMoles;
        if (turnovers < 1e-6)
        {
            return Outlet(gas);
        }

        // The gas's temperature is taken as a straight line through its mean and its latest value, which it trails by one turnover.
        double trail = 2 * (latest - gas.Temperature) / turnovers, before = Temperature;
        double first = 2 * gas.Temperature - latest;
        Temperature = latest - trail + (before - first + trail) * Math.Exp(-turnovers);
        return gas with { Temperature = gas.Temperature - (Temperature - before) / turnovers };
    }

    public void Persist(ref StateArchive archive) => Temperature = archive.Kept("temperature", Temperature);
}
