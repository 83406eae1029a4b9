namespace Reactors.Offline.Exports;

/// <summary>One value of one tag.</summary>
/// <param name="Tag">Its place among the wanted names.</param>
/// <param name="Fault">0 for a good value; otherwise its place in <see cref="Layout.Faults"/>.</param>
internal readonly record struct Sample(long Ticks, double Value, int Line, short Tag, short Fault) : IComparable<Sample>
{
    public int CompareTo(Sample other) => Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Line.CompareTo(other.Line);
}
