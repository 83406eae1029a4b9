using System.Globalization;
using System.Text;
using Reactors.Service.Store;

namespace Reactors.Service.Influx;

/// <summary>
/// Writes stored data as InfluxDB's lines, with times in milliseconds. The client's own points are not used: they copy every
/// field for each one added, and do not escape a final backslash.
/// </summary>
internal static class LineProtocol
{
    /// <summary>The lines of some scans and their profiles, in the order of time.</summary>
    public static List<string> Lines(string plant, IEnumerable<StoredScan> scans, IEnumerable<StoredProfile> profiles)
    {
        List<string> lines = [];
        var line = new StringBuilder();
        var profilesByTime = profiles.ToLookup(profile => profile.Time);
        string plantTag = $"plant={Escape(plant)}";
        foreach (var scan in scans)
        {
            Add($"reactor,{plantTag}", scan.Layout.Variables, Enumerable.Range(0, scan.Layout.Variables.Count).Select(scan.Column).ToArray(), scan.Time);
            foreach (var profile in profilesByTime[scan.Time])
            {
                for (int i = 0; i < profile.Strips.Length; i++)
                {
                    string series = $"profile,{plantTag},strip={i + 1},unit={Escape(profile.Bed)}";
                    Add(series, profile.Fields, profile.Strips[i], scan.Time);
                }
            }
        }

        return lines;

        // A number without a suffix is a float. NaN and infinity have no form, and a point needs at least one field.
        void Add<T>(string series, IReadOnlyList<string> fields, T[] values, long time)
            where T : System.Numerics.IFloatingPointIeee754<T>
        {
            line.Clear().Append(series);
            for (int i = 0; i < fields.Count; i++)
            {
                if (T.IsFinite(values[i]))
                {
                    line.Append(line.Length == series.Length ? ' ' : ',')
                        .Append(CultureInfo.InvariantCulture, $"{Escape(fields[i])}={values[i]}");
                }
            }

            if (line.Length > series.Length)
            {
                lines.Add(line.Append(CultureInfo.InvariantCulture, $" {time}").ToString());
            }
        }
    }

    // The protocol has no sure way to write a backslash or a line break in a name, so they become underscores.
    private static string Escape(string name) => name
        .Replace('\\', '_').Replace('\n', '_').Replace('\r', '_')
        .Replace(" ", "\\ ").Replace(",", "\\,").Replace("=", "\\=");
}
