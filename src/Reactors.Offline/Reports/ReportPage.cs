using System.Net;
using Reactors.Offline.Plotting;

namespace Reactors.Offline.Reports;

/// <summary>Figures in rows, for a terminal or a page.</summary>
internal sealed record Table(string Title, string[] Header, IReadOnlyList<string[]> Rows);

/// <summary>Writes one HTML page that needs nothing else: no script, no font and no network. All text is escaped.</summary>
internal sealed class ReportPage(TextWriter html)
{
    public void Begin(string title, string summary)
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        html.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8" />
            <meta name="viewport" content="width=device-width, initial-scale=1" />
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
            <title>{Escaped(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escaped(title)}</h1>
            <p>{Escaped(summary)}</p>

            """);
    }

    public void Points(string heading, IEnumerable<string> sentences) =>
        html.WriteLine($"<h2>{Escaped(heading)}</h2>\n<ul>\n{string.Concat(sentences.Select(text => $"<li>{Escaped(text)}</li>\n"))}</ul>");

    public void Warnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            html.WriteLine($"<p class=\"warning\">{Escaped(warning)}</p>");
        }
    }

    /// <summary>Writes each that has rows.</summary>
    public void Tables(params IEnumerable<Table> tables)
    {
        foreach (var table in tables.Where(table => table.Rows.Count > 0))
        {
            html.WriteLine($"<h2>{Escaped(table.Title)}</h2>");
            string rows = Row("th", table.Header) + string.Concat(table.Rows.Select(row => Row("td", row)));
            html.WriteLine($"<div class=\"table\"><table>{rows}</table></div>");
        }

        static string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escaped(cell)}</{tag}>"))}</tr>\n";
    }

    /// <summary>Text that is laid out already.</summary>
    public void Listing(string heading, string text) => html.WriteLine($"<h2>{Escaped(heading)}</h2>\n<pre>{Escaped(text)}</pre>");

    /// <summary>Writes nothing if there is no plot.</summary>
    public void Plots(string heading, IEnumerable<LinePlot> plots)
    {
        if (string.Concat(plots.Select(plot => plot.ToSvg())) is { Length: > 0 } drawings)
        {
            html.WriteLine($"<h2>{Escaped(heading)}</h2>\n<div class=\"plots\">\n{drawings}</div>");
        }
    }

    public void End() => html.WriteLine("</body>\n</html>");

    private static string Escaped(string text) => WebUtility.HtmlEncode(text);
}
