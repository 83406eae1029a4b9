using Reactors.Thermo;

namespace Reactors.Model.Beds;

/// <summary>The gas that goes round a bed, by its valve or through a leak, and joins the rest behind it.</summary>
internal sealed class BypassLine(double share, BedCorrections corrections) : IStateful
{
    // With less than a tenth of the gas, a bed follows its wall and its past more than the feed.
    private const double LeastInService = 0.1;

    /// <summary>The share of the gas that the valve lets past.</summary>
    public double Share { get; set; } = share;

    public bool IsOutOfService => TakesOutOfService(1 - Through);

    private double Through => (1 - Share) * (1 - corrections.Leak);

    public static bool TakesOutOfService(double share) => share > 1 - LeastInService;

    /// <summary>What is left for the bed.</summary>
    public GasStream Admit(in GasStream inlet) => inlet with { Flow = Through * inlet.Flow };

    /// <summary>Mixes what went round with what left the bed, at the pressure behind the bed.</summary>
    public GasStream Join(in GasStream inlet, in GasStream fromBed)
    {
        double round = (1 - Through) * inlet.Flow;
        if (round <= 0)
        {
            return fromBed;
        }

        double flow = round + fromBed.Flow;
        var gas = 1 / flow * (round * inlet.Composition + fromBed.SpeciesFlows);
        double temperature = gas.TemperatureAt((round * inlet.Composition.Enthalpy(inlet.Temperature) + fromBed.EnthalpyFlow) / flow);
        double unseen = Math.Min(corrections.LateBypass / (1 - Through), 1);
        return new(double.Lerp(temperature, fromBed.Temperature, unseen), fromBed.Pressure, flow, gas);
    }

    public void Persist(ref StateArchive archive) => Share = archive.Kept("share", Share);
}
