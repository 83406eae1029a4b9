namespace Reactors.Offline.Exports.Samples;

/// <summary>One value of one tag, as it is stored.</summary>
/// <param name="Ticks">Since 1970 UTC, or since the start of a history that counts elapsed time.</param>
/// <param name="Source">Its place among its series' sources.</param>
/// <param name="Mark">Its place in <see cref="Marks"/>; 0 for a good value.</param>
internal readonly record struct Sample(long Ticks, double Value, int Line, ushort Source, ushort Mark) : IComparable<Sample>
{
    public int CompareTo(Sample other) =>
        Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : (Source, Line).CompareTo((other.Source, other.Line));
}
