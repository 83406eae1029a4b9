using System.Text;
using Microsoft.AspNetCore.Http;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>Every scan of a span as CSV: each variable with its sigma and its instruments' readings, and the status.</summary>
internal static class HistoryDownload
{
    private const int ChunkSize = 1 << 15;

    public static IResult Of(Catalogue catalogue, TrendQuery query, HistoryReader history, CancellationToken cancellation) =>
        Results.Stream(
            body => WriteAsync(body, [.. ColumnsOf(catalogue, query.Names)], history.Scans(query.From, query.To), cancellation),
            "text/csv; charset=utf-8",
            FormattableString.Invariant($"reactors-{query.To.UtcDateTime:yyyyMMdd-HHmmss}Z.csv"));

    private static IEnumerable<(string Name, DisplayUnit Unit)> ColumnsOf(Catalogue catalogue, IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            yield return (name, catalogue[name]);
            if (catalogue.IsEstimated && catalogue.Variables.Any(variable => variable.Name == name && !variable.IsInput))
            {
                yield return (name + SensorVariables.Sigma, catalogue[name].Difference);
            }

            foreach (var tag in catalogue.Measuring(name))
            {
                yield return (Layout.Reading(tag.Name), catalogue[name]);
            }
        }
    }

    // The server takes no blocking write, so the rows gather in memory a chunk at a time.
    private static async Task WriteAsync(
        Stream body, (string Name, DisplayUnit Unit)[] columns, IEnumerable<StoredScan> scans, CancellationToken cancellation)
    {
        using var chunk = new MemoryStream();
        var csv = new CsvWriter(chunk);

        // Without the mark, Excel takes the file for the system's code page.
        chunk.Write(Encoding.UTF8.Preamble);
        csv.Write("time");
        foreach (var (name, unit) in columns)
        {
            csv.Write(new Column(name, UnitAlgebra.Plain(unit.Symbol)));
        }

        csv.Write(SensorVariables.Status);
        csv.EndRow();
        foreach (var scan in scans)
        {
            csv.Write(DateTimeOffset.FromUnixTimeMilliseconds(scan.Time));
            foreach (var (name, unit) in columns)
            {
                csv.Write(unit.FromSi(scan[name]));
            }

            csv.Write(scan[SensorVariables.Status]);
            csv.EndRow();
            if (chunk.Length >= ChunkSize)
            {
                await SendAsync();
            }
        }

        csv.Flush();
        await SendAsync();

        async Task SendAsync()
        {
            await body.WriteAsync(chunk.GetBuffer().AsMemory(0, (int)chunk.Length), cancellation);
            chunk.SetLength(0);
        }
    }
}
