using Reactors.Estimation.Assumptions;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Estimation.Unknowns;

/// <summary>Stray heat in a zone of a bed, between two depths in m.</summary>
internal sealed record HeatZone(int Unknown, double From, double To);

/// <summary>The process faults of a bed: heat in each zone between its thermocouples, and gas that goes round its catalyst.</summary>
internal sealed class UpsetUnknowns
{
    // W for each kelvin of a zone's unknown, in each strip.
    private readonly double[][] heating;

    /// <summary>Adds its unknowns to the layout.</summary>
    /// <param name="activity">The place of the logarithm of the bed's overall activity.</param>
    /// <param name="equilibrium">The place of the bed's ln K.</param>
    public UpsetUnknowns(BedSpec spec, GasStream design, int activity, int equilibrium, Layout layout)
    {
        double[] bounds = ZoneBounds(spec);
        Zones = [.. bounds.Zip(bounds[1..], (from, to) => new HeatZone(Add(Invariant($"heat to {to:G4}"), Priors.StrayHeat), from, to))];
        Leak = Add("leak", Priors.Leak);
        LateLeak = Add("late leak", Priors.Leak);
        Equilibrium = layout.AddLike(equilibrium, Priors.UpsetEquilibrium with { Key = KeyOf("upset equilibrium") });
        Activity = layout.AddLike(activity, Priors.UpsetActivity with { Key = KeyOf("upset activity") });

        double heatFlow = design.Flow * design.Composition.HeatCapacity(design.Temperature);
        heating = new double[spec.Strips][];
        for (int strip = 0; strip < spec.Strips; strip++)
        {
            heating[strip] = [.. Zones.Select(zone => heatFlow * spec.ShareIn(strip, zone.From / spec.Length, zone.To / spec.Length))];
        }

        string KeyOf(string name) => $"{Owners.Train}/{spec.Name}/{name}";

        int Add(string name, Unknown unknown) =>
            layout.Add(unknown with { Key = KeyOf(name), Fault = unknown.Fault! with { Subject = spec.Name } });
    }

    /// <summary>From the inlet on. Their unknowns follow each other.</summary>
    public HeatZone[] Zones { get; }

    /// <summary>The place of the share of the gas that passes the catalyst, and joins ahead of the outlet thermocouple.</summary>
    public int Leak { get; }

    /// <summary>The same for gas that joins behind it, so that only the analyser sees it.</summary>
    public int LateLeak { get; }

    /// <summary>The place of the change of ln K during an upset.</summary>
    public int Equilibrium { get; }

    /// <summary>The place of the gain in the activity's logarithm during an upset.</summary>
    public int Activity { get; }

    /// <summary>Call it once the bed has its stated bypass, to which the leaks are added.</summary>
    public void Apply(Bed bed, ReadOnlySpan<double> estimate)
    {
        double early = bed.Bypass.Share + (1 - bed.Bypass.Share) * estimate[Leak];
        bed.Corrections.LateBypass = (1 - early) * estimate[LateLeak];
        bed.Bypass.Share = Math.Min(early + bed.Corrections.LateBypass, 1);

        // What makes the heat comes with the gas.
        for (int strip = 0; strip < heating.Length; strip++)
        {
            bed.Corrections.StrayHeat[strip] = (1 - bed.Bypass.Share) * Vectors.Dot(heating[strip], estimate[Zones[0].Unknown..]);
        }
    }

    // Heat shows first at the next thermocouple downstream, and nothing tells where between two of them it arose.
    private static double[] ZoneBounds(BedSpec spec)
    {
        double thinnest = spec.Length * Priors.ThinnestHeatZone;
        List<double> bounds = [0];
        foreach (double depth in spec.Probes.Select(probe => probe.Depth).DefaultIfEmpty(spec.Length / 2).Order())
        {
            if (depth - bounds[^1] >= thinnest && spec.Length - depth >= thinnest)
            {
                bounds.Add(depth);
            }
        }

        int stride = (bounds.Count + Priors.MostHeatZones - 1) / Priors.MostHeatZones;
        return [.. bounds.Where((_, i) => i % stride == 0), spec.Length];
    }
}
