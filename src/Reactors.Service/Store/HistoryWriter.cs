using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>Adds scans to an open store. After an exception it no longer matches the file, and must be replaced.</summary>
internal sealed class HistoryWriter
{
    private const int ScansPerKey = 64;

    private readonly Database database;
    private readonly HistorySettings settings;
    private (VariableTable Variables, Layout Layout)? shape;
    private StoredScan? key;
    private int sinceKey;
    private long number;
    private long? profiled;
    private bool untidy;

    public HistoryWriter(Database database, HistorySettings settings)
    {
        this.database = database;
        this.settings = settings;
        Newest = ScanTable.Last(database);
        number = database.Number("SELECT number FROM scans ORDER BY time DESC LIMIT 1") ?? 0;
    }

    public long? Newest { get; private set; }

    public void Add(ScanResult result)
    {
        // The time identifies a scan, here and in InfluxDB, so it must advance whatever the source's clock does.
        long time = Math.Max(result.Time.ToUnixTimeMilliseconds(), Newest + 1 ?? long.MinValue);
        AddValues(time, result);
        AddSamples(result);
        AddProfiles(time, result);
        if (Newest is not { } previous || Rollups.Floor(previous, Rollups.Widths[1]) != Rollups.Floor(time, Rollups.Widths[1]))
        {
            Rollups.Update(database, time);
        }

        Newest = time;
    }

    /// <summary>Enforces the retention, if a run of scans has ended since the last call.</summary>
    /// <returns>How many scans were removed before they had been forwarded.</returns>
    public long Tidy(DateTimeOffset now, long forwarded)
    {
        if (!untidy)
        {
            return 0;
        }

        untidy = false;
        long oldestToKeep = Math.Min(now.ToUnixTimeMilliseconds(), Newest!.Value) - (long)settings.Retention.TotalMilliseconds;
        return Retention.Enforce(database, oldestToKeep, settings.MaxSize, forwarded);
    }

    private void AddValues(long time, ScanResult result)
    {
        double[] values = Layout.ValuesOf(result);
        if (shape is not { } known || known.Variables != result.Variables || known.Layout.Count != values.Length)
        {
            shape = (result.Variables, Layout.Register(database, result));
            key = null;
        }

        if (key is null || ++sinceKey == ScansPerKey)
        {
            key = new(time, shape.Value.Layout, values);
            sinceKey = 0;
            untidy = true;
        }

        byte[] packed = ValuePacking.Pack(values, sinceKey == 0 ? new double[values.Length] : key.Values);
        database.Execute("INSERT INTO scans VALUES ($1, $2, $3, $4, $5)", time, ++number, key.Layout.Id, key.Time, packed);
    }

    private void AddSamples(ScanResult result)
    {
        foreach (var report in result.Instruments)
        {
            if (report.SampledAt is { } drawn && double.IsFinite(report.Value))
            {
                database.Execute(
                    "INSERT OR REPLACE INTO samples VALUES ($1, $2, $3)",
                    drawn.ToUnixTimeMilliseconds(), report.Tag, report.Value);
            }
        }
    }

    private void AddProfiles(long time, ScanResult result)
    {
        long period = Rollups.Floor(time, Math.Max(1, (long)settings.ProfileInterval.TotalMilliseconds));
        if (period == profiled || result.Profiles.IsEmpty)
        {
            return;
        }

        profiled = period;
        foreach (var profile in result.Profiles)
        {
            ProfileTable.Write(database, time, profile);
        }
    }
}
