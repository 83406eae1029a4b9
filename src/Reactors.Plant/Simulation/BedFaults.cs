using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Plant.Simulation;

/// <summary>
/// What can go wrong within a bed: a front of sulphur or chloride that moves down it, heat that the shift does not make, and gas
/// that leaks past the catalyst.
/// </summary>
internal sealed class BedFaults(Bed bed) : IStateful
{
    // The share of its activity that poisoned catalyst keeps.
    private const double Residual = 0.02;

    // The share of the bed's length in which stray heat arises, and W of it at most.
    private const double HeatedShare = 0.1, MostHeat = 1e8;

    // What was learnt of the bed, on which poison acts.
    private readonly double[] unpoisoned = [.. bed.Corrections.Activity];
    private double front, perHour, heat, heatDepth;

    /// <summary>Its name in a snapshot.</summary>
    public string Key { get; } = $"poison {bed.Name}";

    public bool IsMoving => perHour > 0 && front < 1;

    public IEnumerable<Signal> FaultSignals() =>
    [
        Faults.Size(
            $"{bed.Name}.Poisoned", Quantity.Fraction, "Share of the bed that is poisoned, from its inlet", (0, 1), () => front, Place),
        Faults.Size(
            $"{bed.Name}.Poisoning", Quantity.Fraction, "Share of the bed that is poisoned each hour", (0, 1),
            () => perHour, value => perHour = value),
        Faults.Size(
            $"{bed.Name}.Heat", Quantity.Power, "Heat that the shift does not make, as from air or methanation", (0, MostHeat),
            () => heat, value => Heat(value, heatDepth)),
        Faults.Size(
            $"{bed.Name}.HeatDepth", Quantity.Length, "Depth at which that heat begins", (0, bed.Spec.Length),
            () => heatDepth, value => Heat(heat, value)),
        Faults.Size(
            $"{bed.Name}.Leak", Quantity.Fraction, "Share of the gas that leaks past the catalyst", (0, 1),
            () => bed.Corrections.Leak, value => bed.Corrections.Leak = value),
    ];

    public void Move(double seconds)
    {
        if (IsMoving)
        {
            Place(Math.Min(front + perHour * seconds / 3600, 1));
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("front", ref front);
        archive.Keep("unpoisoned", unpoisoned);
        archive.Keep("perHour", ref perHour);
        archive.Keep("heat", ref heat);
        archive.Keep("heatDepth", ref heatDepth);
    }

    private void Heat(double watts, double depth)
    {
        heat = watts;
        heatDepth = depth;
        double from = Math.Min(depth / bed.Spec.Length, 1 - HeatedShare);
        for (int strip = 0; strip < bed.Spec.Strips; strip++)
        {
            bed.Corrections.StrayHeat[strip] = watts * bed.Spec.ShareIn(strip, from, from + HeatedShare);
        }
    }

    private void Place(double share)
    {
        front = share;
        double[] activity = bed.Corrections.Activity;
        for (int strip = 0; strip < activity.Length; strip++)
        {
            var (from, to) = bed.Spec.CatalystSpan(strip);
            double poisoned = to > from ? Math.Clamp((front - from) / (to - from), 0, 1) : 0;
            activity[strip] = unpoisoned[strip] * double.Lerp(1, Residual, poisoned);
        }
    }
}
