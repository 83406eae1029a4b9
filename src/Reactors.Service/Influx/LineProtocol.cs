using System.Globalization;
using System.Text;
using Reactors.Plant.Description;
using Reactors.Service.Store;

namespace Reactors.Service.Influx;

/// <summary>
/// Writes stored data as InfluxDB's lines, with times in milliseconds. The client's own points are not used: they copy every
/// field for each one added, and do not escape a final backslash.
/// </summary>
internal sealed class LineProtocol(PlantSpec plant)
{
    private readonly string plantTag = $"plant={Escape(plant.Name)}";
    private readonly HashSet<string> sampled = [.. plant.Instruments.Where(tag => tag.IsSampled).Select(tag => tag.Name)];
    private readonly StringBuilder line = new();
    private (Layout Layout, Series[] Series)? shape;

    /// <summary>The same batch always gives the same lines, so that InfluxDB keeps each point once however often it is sent.</summary>
    public List<string> Lines(Batch batch)
    {
        List<string> lines = [];
        foreach (var scan in batch.Scans)
        {
            if (scan.Layout != shape?.Layout)
            {
                shape = (scan.Layout, [.. SeriesOf(scan.Layout)]);
            }

            foreach (var series in shape.Value.Series)
            {
                AddPoint(lines, series, scan.Column, series.TimeColumn < 0 ? scan.Time : scan.Column(series.TimeColumn));
            }
        }

        foreach (var profile in batch.Profiles)
        {
            var fields = Fields(profile.Fields.Index());
            foreach (var (strip, values) in profile.Strips.Index())
            {
                var series = new Series($"profile,{plantTag},strip={strip + 1},unit={Escape(profile.Bed)}", fields);
                AddPoint(lines, series, field => values[field], profile.Time);
            }
        }

        lines.AddRange(batch.Events.Select(happened => FormattableString.Invariant(
            $"event,kind={happened.KindName},{plantTag} text={Quote(happened.Text)} {happened.Time.ToUnixTimeMilliseconds()}")));
        return lines;
    }

    private static (int Column, string Key)[] Fields(params IEnumerable<(int Column, string Name)> columns) =>
        [.. columns.Where(field => field.Column >= 0).Select(field => (field.Column, $"{Escape(field.Name)}="))];

    // The protocol has no sure way to write a backslash or a line break in a name, so they become underscores.
    private static string Escape(string name) => name
        .Replace('\\', '_').Replace('\n', '_').Replace('\r', '_')
        .Replace(" ", "\\ ").Replace(",", "\\,").Replace("=", "\\=");

    private static string Quote(string text) => $"\"{text.ReplaceLineEndings(" ").Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private IEnumerable<Series> SeriesOf(Layout layout)
    {
        yield return new($"reactor,{plantTag}", Fields(layout.Variables.Index().Where(variable => plant.Influx!.Sends(variable.Item))));
        foreach (string tag in layout.Tags.Distinct())
        {
            string key = $"instrument,{plantTag},tag={Escape(tag)}";
            var reading = (layout.IndexOf(Layout.Reading(tag)), "Reading");
            var residual = (layout.IndexOf(Layout.Residual(tag)), "Residual");
            var health = (layout.IndexOf(Layout.Health(tag)), "Health");
            yield return new(key, sampled.Contains(tag) ? Fields(health) : Fields(reading, residual, health));
            if (sampled.Contains(tag) && layout.IndexOf(Layout.SampledAt(tag)) is >= 0 and var drawn)
            {
                yield return new(key, Fields(reading, residual), drawn);
            }
        }
    }

    // A number without a suffix is a float. NaN and infinity have no form, and a point needs at least one field.
    private void AddPoint<T>(List<string> lines, Series series, Func<int, T> valueOf, double time)
        where T : System.Numerics.IFloatingPointIeee754<T>
    {
        line.Clear().Append(series.Key);
        foreach (var (column, key) in double.IsFinite(time) ? series.Fields : [])
        {
            if (valueOf(column) is var value && T.IsFinite(value))
            {
                line.Append(line.Length == series.Key.Length ? ' ' : ',').Append(CultureInfo.InvariantCulture, $"{key}{value}");
            }
        }

        if (line.Length > series.Key.Length)
        {
            lines.Add(line.Append(CultureInfo.InvariantCulture, $" {(long)time}").ToString());
        }
    }

    /// <param name="Key">The measurement and its tags.</param>
    /// <param name="TimeColumn">The column that gives a point its time, or -1 for the scan's.</param>
    private sealed record Series(string Key, (int Column, string Key)[] Fields, int TimeColumn = -1);
}
