using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Plant.Simulation;

/// <summary>Sulphur or chloride, which a catalyst takes up where it first meets it: a front that moves down the bed.</summary>
internal sealed class Poisoning(Bed bed) : IStateful
{
    // The share of its activity that poisoned catalyst keeps.
    private const double Residual = 0.02;

    private double front, perHour;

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
        archive.Keep("perHour", ref perHour);
    }

    private void Place(double share)
    {
        front = share;
        double[] activity = bed.Corrections.Activity;
        for (int strip = 0; strip < activity.Length; strip++)
        {
            activity[strip] = double.Lerp(1, Residual, Math.Clamp(front * activity.Length - strip, 0, 1));
        }
    }
}
