using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Life;

/// <summary>A train that is settled over and over, each time from the steady state before.</summary>
internal sealed class SteadyTrain(Train train)
{
    // The outlet's CO is then within a few tenths of a per cent of that on the default grid, at a third of the cost.
    private const int CoarseStrips = 24, CoarseShells = 4;

    private readonly (double From, double To)[][] spans =
        [.. train.Beds.Select(bed => Enumerable.Range(0, bed.Spec.Strips).Select(bed.Spec.CatalystSpan).ToArray())];

    public Train Train => train;

    /// <summary>Why it last failed to settle.</summary>
    public string? Problem { get; private set; }

    public static SteadyTrain Coarse(TrainSpec spec) => new(new(spec with { Valve = null, Units = [.. spec.Units.Select(Coarsened)] }));

    /// <summary>Sets an input, or the nearest value that it accepts.</summary>
    public void Set(int input, double value) =>
        train[input] = Math.Clamp(value, train.Variables[input].Minimum, train.Variables[input].Maximum);

    public void Set(int bed, BedCondition condition) => condition.ApplyTo(train.Beds[bed].Corrections, spans[bed]);

    /// <summary>Returns false if the inputs have no steady state.</summary>
    public bool Settle()
    {
        try
        {
            train.Settle();
            Problem = null;
        }
        catch (ModelException failure)
        {
            Problem = failure.Message;
        }

        foreach (var bed in train.Beds)
        {
            bed.SettlesNearby = Problem is null;
        }

        return Problem is null;
    }

    // Upwind strips are a model of their own, which fewer of them would change.
    private static UnitSpec Coarsened(UnitSpec unit) => unit is BedSpec { Scheme: AxialScheme.Muscl } bed
        ? bed with { Strips = Math.Min(bed.Strips, CoarseStrips), Shells = Math.Min(bed.Shells, CoarseShells) }
        : unit;
}
