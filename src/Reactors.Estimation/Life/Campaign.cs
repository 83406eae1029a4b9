using Reactors.Estimation.Assumptions;
using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Life;

/// <summary>A train, what its instruments showed over months or years, and the limits that it must keep.</summary>
/// <param name="Hours">In order. An hour of which nothing is known may be left out.</param>
internal sealed record Campaign(TrainSpec Train, IReadOnlyList<Meter> Meters, IReadOnlyList<Bound> Limits, IReadOnlyList<LoggedHour> Hours)
{
    /// <summary>The beds whose description says when their catalyst was changed, each with the noon of that day.</summary>
    public IReadOnlyDictionary<string, DateTimeOffset> Loaded { get; } = Train.Units.OfType<BedSpec>()
        .Where(bed => bed.Loaded is not null)
        .ToDictionary(bed => bed.Name, bed => new DateTimeOffset(bed.Loaded!.Value, new(12, 0), TimeSpan.Zero));
}

/// <summary>An instrument on an input or on a result.</summary>
/// <param name="Variable">Its place in the train's table.</param>
/// <param name="Accuracy">Null for what is usual for its kind.</param>
internal sealed record Meter(string Tag, int Variable, Accuracy? Accuracy = null);

/// <param name="Readings">Each meter's mean in SI, or NaN.</param>
internal sealed record LoggedHour(DateTimeOffset Start, double[] Readings);

/// <summary>One side of a limit, in SI.</summary>
internal sealed record Bound(string Variable, double Value, bool IsHigh)
{
    /// <summary>Whether it comes from the catalyst's range, and not from the plant file's limits.</summary>
    public bool IsOfCatalyst { get; init; }
}
