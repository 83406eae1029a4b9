using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Diagnosis;

/// <summary>A process fault that is held to be present.</summary>
/// <param name="Zone">Where most of the stray heat arises; null for a leak.</param>
internal sealed record Upset(string Bed, HeatZone? Zone)
{
    /// <summary>Whether the bed is colder than the shift would make it.</summary>
    public bool Cools { get; init; }
}

/// <summary>
/// Follows the plant while it is away from the model. The process faults then wander freely, faster as they grow, until all have
/// been immaterial for a while.
/// </summary>
internal sealed class UpsetTracker(Train train, Layout layout, ExtendedKalmanFilter filter, Steel[] steel) : IStateful
{
    private static readonly double MaterialHeat = Priors.StrayHeat.Fault!.Material;
    private static readonly double MaterialLeak = Priors.Leak.Fault!.Material;

    private bool isActive;
    private double calmFor;

    public bool IsActive => isActive;

    /// <summary>Empty while the plant recovers.</summary>
    public IReadOnlyList<Upset> Present { get; private set; } = [];

    /// <summary>Whether what is left, without net heat or a peak, is the shift itself: faster than the model's, or elsewhere.</summary>
    public bool ShowsOtherCatalyst => layout.Beds.Exists(bed =>
        MisplacedIn(bed.Upsets) > Thresholds.OtherCatalyst || filter[bed.Upsets.Activity] > Thresholds.MostActivityGain / 2);

    /// <summary>Whether nothing has been present for long enough, and the steel has cooled.</summary>
    public bool IsOver =>
        isActive && calmFor >= Thresholds.Recovery && Array.TrueForAll(steel, vessel => vessel.Excess < Thresholds.SettledSteel);

    /// <param name="size">Roughly that of the fault, which may well go on growing, and lie elsewhere in the bed.</param>
    public void Begin(int bed, FaultKind kind, double size)
    {
        filter.Unlearn();
        isActive = true;
        calmFor = 0;
        double materials = Math.Abs(size) / (kind == FaultKind.Heat ? MaterialHeat : MaterialLeak);
        double others = Math.Min(ModelError.OtherUpsets * materials, ModelError.MostOtherUpsets);
        foreach (var (index, faults) in layout.Beds.Select(each => each.Upsets).Index())
        {
            Widen(ZonesOf(faults), MaterialHeat * (index == bed && kind == FaultKind.Heat ? materials : others));
            Widen(LeaksOf(faults), MaterialLeak * (index == bed && kind == FaultKind.Leak ? materials : others));
        }

        filter.Widen(layout.Temperatures[bed], kind == FaultKind.Heat ? Math.Abs(size) / 2 : Thresholds.Witness);
        filter.Events.Clear();
    }

    public bool HasLeak(int bed) => Present.Contains(new(train.Beds[bed].Name, null));

    /// <summary>Puts a bed's leak at a share, and doubts it as much as before.</summary>
    public void SetLeak(int bed, double share, bool joinsEarly)
    {
        var faults = layout.Beds[bed].Upsets;
        int open = joinsEarly ? faults.Leak : faults.LateLeak;
        foreach (int leak in LeaksOf(faults))
        {
            filter.Shift(leak, (leak == open ? share : 0) - filter[leak]);
            filter.Filter.Correction[leak] = 0;
        }
    }

    /// <summary>Adds the process noise of a time.</summary>
    public void Predict(double seconds)
    {
        double cycles = Math.Min(seconds / Timing.Cycle, Timing.SettlingCycles);
        foreach (var faults in layout.Beds.Select(bed => bed.Upsets))
        {
            double heat = Math.Max(PeakHeat(faults), Math.Abs(Sum(ZonesOf(faults))));
            Wander(ZonesOf(faults), ModelError.UpsetCreep * MaterialHeat + ModelError.UpsetGrowth * heat);
            Wander(LeaksOf(faults), ModelError.UpsetCreep * MaterialLeak + ModelError.UpsetGrowth * Sum(LeaksOf(faults)));
            Wander([faults.Equilibrium], ModelError.EquilibriumPerKelvin * heat);
            Wander([faults.Activity], ModelError.UpsetActivity * Math.Min(heat / MaterialHeat, 1));

            // What came with the heat goes with it. Else a leak would be made up to cancel it, and the upset would never end.
            double left = heat < MaterialHeat ? Math.Exp(-seconds / Thresholds.ErrorSmoothing) : 1;
            filter.Fade(faults.Equilibrium, left);
            filter.Fade(faults.Activity, Sum(LeaksOf(faults)) > MaterialLeak ? left : 1);
        }

        void Wander(int[] unknowns, double step) => Widen(unknowns, Math.Sqrt(cycles) * step);
    }

    /// <summary>Finds what is present.</summary>
    public void Judge(double seconds)
    {
        Present = isActive ? [.. Enumerable.Range(0, train.Beds.Count).SelectMany(FaultsOf)] : [];
        calmFor = Present.Count == 0 ? calmFor + Timing.Progress(seconds) : 0;
    }

    public void End()
    {
        isActive = false;
        Present = [];
        foreach (var (bed, temperatures) in layout.Beds.Zip(layout.Temperatures))
        {
            filter.Widen(bed, MisplacedIn(bed.Upsets) / Thresholds.GrossKelvin + filter[bed.Upsets.Activity] / 2);
            foreach (int unknown in (int[])[.. ZonesOf(bed.Upsets), .. LeaksOf(bed.Upsets), bed.Upsets.Equilibrium, bed.Upsets.Activity])
            {
                filter.Reset(unknown, 0);
            }

            filter.Widen(temperatures, MaterialHeat / 2);
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("isActive", ref isActive);
        archive.Keep("calmFor", ref calmFor);
    }

    private static int[] ZonesOf(UpsetUnknowns faults) => [.. faults.Zones.Select(zone => zone.Unknown)];

    private static int[] LeaksOf(UpsetUnknowns faults) => [faults.Leak, faults.LateLeak];

    private IEnumerable<Upset> FaultsOf(int index)
    {
        var (bed, faults) = (train.Beds[index], layout.Beds[index].Upsets);
        var profile = bed.Temperatures;

        // A local hot spot makes no net heat, but a peak that an adiabatic bed cannot have.
        bool hasHotSpot = Math.Min(PeakHeat(faults), profile.Hotspot.Temperature - profile.At(bed.Spec.Length)) > Thresholds.Witness;
        if (hasHotSpot || IsMaterial(ZonesOf(faults), MaterialHeat))
        {
            bool cools = !hasHotSpot && Sum(ZonesOf(faults)) < 0;
            yield return new(bed.Name, faults.Zones.MaxBy(zone => cools ? -filter[zone.Unknown] : filter[zone.Unknown])) { Cools = cools };
        }

        if (IsMaterial(LeaksOf(faults), MaterialLeak))
        {
            yield return new(bed.Name, null);
        }
    }

    private bool IsMaterial(int[] unknowns, double material)
    {
        double variance = unknowns.Sum(row => unknowns.Sum(column => filter.Filter[row, column]));
        return Math.Abs(Sum(unknowns)) > Math.Max(material, 2 * Math.Sqrt(Math.Max(variance, 0)));
    }

    private void Widen(int[] unknowns, double deviation) =>
        Array.ForEach(unknowns, unknown => filter.Widen(unknown, deviation * deviation));

    private double Sum(int[] unknowns) => unknowns.Sum(unknown => filter[unknown]);

    // K of heat that the model has in one place and the plant in another.
    private double MisplacedIn(UpsetUnknowns faults) => PeakHeat(faults) - Math.Max(Sum(ZonesOf(faults)), 0);

    // K: the most that the gas has gained at any depth.
    private double PeakHeat(UpsetUnknowns faults)
    {
        double gained = 0, peak = 0;
        foreach (var zone in faults.Zones)
        {
            gained += filter[zone.Unknown];
            peak = Math.Max(peak, gained);
        }

        return peak;
    }
}
