using System.Globalization;

namespace Reactors.Offline.Validation;

/// <summary>Figures from one source, beside ours.</summary>
/// <param name="Account">Where the figures come from, how ours are computed, and why they differ.</param>
internal sealed record Comparison(string Title, string Account, IReadOnlyList<Figure> Figures)
{
    /// <summary>The plots that belong to it, by the names of their files. They are computed when they are enumerated.</summary>
    public IEnumerable<(string Name, Plotting.LinePlot Plot)> Plots { get; init; } = [];
}

/// <summary>One published number and ours, both in <paramref name="Unit"/>.</summary>
internal sealed record Figure(string Name, string Unit, double Published, double Ours)
{
    /// <summary>The greatest difference that meets the target, or null for a figure that is only reported.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether the difference and the tolerance are in per cent of the published figure.</summary>
    public bool IsRelative { get; init; }

    /// <summary>The .NET format of the two numbers.</summary>
    public string Format { get; init; } = "F1";

    public double Difference => IsRelative ? 100 * (Ours / Published - 1) : Ours - Published;

    public bool IsMissed => Tolerance is { } tolerance && !(Math.Abs(Difference) <= tolerance);

    public static IReadOnlyList<string> Headings { get; } = ["Figure", "Published", "Ours", "Difference", "Target"];

    /// <summary>As text, under <see cref="Headings"/>.</summary>
    public string[] Cells()
    {
        string percent = IsRelative ? " %" : "";
        string size = Text(Math.Abs(Difference), IsRelative ? "F2" : Format);
        string sign = size.All(digit => digit is '0' or '.') ? "" : Difference < 0 ? "-" : "+";
        return
        [
            Unit.Length > 0 ? $"{Name} [{Unit}]" : Name,
            Text(Published, Format),
            Text(Ours, Format),
            sign + size + percent,
            Tolerance is { } tolerance ? $"±{Text(tolerance, "G")}{percent}: {(IsMissed ? "MISSED" : "met")}" : "",
        ];
    }

    private static string Text(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
