namespace Reactors.Offline.Plotting;

/// <summary>One named curve of a plot. A point that is not finite leaves a gap.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, SeriesStyle Style = SeriesStyle.Line)
{
    /// <summary>A place in the palette, for series that belong together; null for the series' own place in the plot.</summary>
    public int? Colour { get; init; }
}

internal enum SeriesStyle
{
    Line,
    Dashed,
    Markers,
}
