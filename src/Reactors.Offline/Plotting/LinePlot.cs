using System.Text;
using System.Xml;
using System.Xml.Linq;
using static System.FormattableString;

namespace Reactors.Offline.Plotting;

/// <summary>A plot of lines and markers as SVG, which can be a file of its own or stand inside an HTML page.</summary>
internal sealed record LinePlot(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    private const double Width = 680;
    private const double Left = 72;
    private const double Right = Width - 24;
    private const double Top = 40;
    private const double Bottom = 310;
    private const double LegendTop = Bottom + 64;
    private const double LegendRow = 20;
    private const double LegendKey = 26;

    // Text cannot be measured here, so this is a generous mean for the 13 px face.
    private const double CharacterWidth = 7.6;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly string[] Palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

    public string ToSvg()
    {
        var shown = Series.SelectMany(series => series.Points).Where(Shows).ToList();
        var frame = new Frame(X.Span(shown.Select(point => point.X)), Y.Span(shown.Select(point => point.Y)));
        var (legend, height) = Legend();
        return new XElement(
            Svg + "svg",
            Attributes(("viewBox", Invariant($"0 0 {Width} {height}")), ("width", Width), ("height", height), ("role", "img")),
            Attributes(("font-family", "system-ui, sans-serif"), ("font-size", 13), ("fill", "#222")),
            new XElement(Svg + "title", Legible(Title)),
            Element("rect", ("width", Width), ("height", height), ("fill", "#fff")),
            Text(Title, Left, 24, "start", ("font-size", 15), ("font-weight", 600)),
            Axes(frame),
            Series.Select((series, i) => Draw(series, i, series.Points.Select(point => Shows(point) ? frame.Place(point) : Gap))),
            legend).ToString() + "\n";
    }

    private static (double X, double Y) Gap => (double.NaN, double.NaN);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(
            attribute => new XAttribute(attribute.Name, attribute.Value is double number ? Math.Round(number, 1) : attribute.Value));

    private static XElement Element(string name, params (string, object)[] attributes) => new(Svg + name, Attributes(attributes));

    private static XElement Text(string text, double x, double y, string anchor, params (string, object)[] attributes) =>
        new(Svg + "text", Attributes([("x", x), ("y", y), ("text-anchor", anchor), .. attributes]), Legible(text));

    // XElement escapes markup, but refuses control characters.
    private static string Legible(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    private static XElement Draw(Series series, int index, IEnumerable<(double X, double Y)> pixels)
    {
        string colour = Palette[(series.Colour ?? index) % Palette.Length];
        if (series.Style == SeriesStyle.Markers)
        {
            return new(
                Svg + "g",
                Attributes(("fill", "#fff"), ("stroke", colour), ("stroke-width", 2)),
                pixels.Where(pixel => !double.IsNaN(pixel.X)).Select(
                    pixel => Element("circle", ("cx", pixel.X), ("cy", pixel.Y), ("r", 4))));
        }

        string dashes = series.Style == SeriesStyle.Dashed ? "6 4" : "none";
        return Element(
            "path", ("d", Path(pixels)), ("fill", "none"), ("stroke", colour), ("stroke-width", 2), ("stroke-dasharray", dashes));
    }

    private static string Path(IEnumerable<(double X, double Y)> pixels)
    {
        var path = new StringBuilder();
        var last = Gap;
        foreach (var pixel in pixels.Select(pixel => (X: Math.Round(pixel.X, 1), Y: Math.Round(pixel.Y, 1))))
        {
            if (!double.IsNaN(pixel.X) && pixel != last)
            {
                path.Append(Invariant($"{(double.IsNaN(last.X) ? 'M' : 'L')}{pixel.X} {pixel.Y}"));
            }

            last = pixel;
        }

        return path.ToString();
    }

    private bool Shows((double X, double Y) point) => X.Shows(point.X) && Y.Shows(point.Y);

    private IEnumerable<XElement> Axes(Frame frame)
    {
        foreach (var (value, label) in frame.X.Ticks)
        {
            yield return Element("path", ("d", Path([(frame.Across(value), Top), (frame.Across(value), Bottom)])), ("stroke", "#e4e4e4"));
            yield return Text(label, frame.Across(value), Bottom + 18, "middle");
        }

        foreach (var (value, label) in frame.Y.Ticks)
        {
            yield return Element("path", ("d", Path([(Left, frame.Down(value)), (Right, frame.Down(value))])), ("stroke", "#e4e4e4"));
            yield return Text(label, Left - 6, frame.Down(value) + 4, "end");
        }

        yield return Element("path", ("d", Path([(Left, Top), (Left, Bottom), (Right, Bottom)])), ("fill", "none"), ("stroke", "#555"));
        yield return Text(X.Title, (Left + Right) / 2, Bottom + 38, "middle");
        yield return Text(Y.Title, -(Top + Bottom) / 2, 18, "middle", ("transform", "rotate(-90)"));
    }

    // Below the axes, where it hides no data.
    private (List<XElement> Elements, double Height) Legend()
    {
        List<XElement> elements = [];
        var (x, y) = (Left, LegendTop);
        foreach (var (i, series) in Series.Index().Where(entry => entry.Item.Name.Length > 0))
        {
            double width = LegendKey + 6 + CharacterWidth * series.Name.Length;
            (x, y) = x > Left && x + width > Right ? (Left, y + LegendRow) : (x, y);
            elements.Add(
                Draw(series, i, series.Style == SeriesStyle.Markers ? [(x + LegendKey / 2, y - 4)] : [(x, y - 4), (x + LegendKey, y - 4)]));
            elements.Add(Text(series.Name, x + LegendKey + 6, y, "start"));
            x += width + 16;
        }

        return (elements, elements.Count > 0 ? y + 14 : LegendTop - 14);
    }

    private sealed record Frame(AxisScale X, AxisScale Y)
    {
        public double Across(double value) => Left + X.Fraction(value) * (Right - Left);

        public double Down(double value) => Bottom - Y.Fraction(value) * (Bottom - Top);

        public (double X, double Y) Place((double X, double Y) point) => (Across(point.X), Down(point.Y));
    }
}
