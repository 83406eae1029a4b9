using Reactors.Plant.Description;

namespace Reactors.Service.Store;

/// <summary>Adds scans to an open store. After an exception it no longer matches the file, and must be replaced.</summary>
internal sealed class HistoryWriter(Database database, HistorySettings settings)
{
    private long number = ScanTable.NextNumber(database);
    private int sinceTidied = ScanTable.RunLength;

    public long? Newest { get; private set; } = ScanTable.Last(database);

    public void Add(ScanRecord record)
    {
        // The time identifies a scan, here and in InfluxDB, so it must advance whatever the source's clock does.
        long time = Math.Max(record.Scan.Time, Newest + 1 ?? long.MinValue);
        ScanTable.Write(database, record.Scan with { Time = time }, number++);
        AddDetails(record, time);
        if (Newest is not { } previous || Rollups.Floor(previous, Rollups.Minute) != Rollups.Floor(time, Rollups.Minute))
        {
            Rollups.Update(database, time);
        }

        Newest = time;
        sinceTidied++;
    }

    /// <summary>Adds a record as the summary of its hour, with no scan.</summary>
    public void AddHour(ScanRecord record, bool withProfiles)
    {
        Rollups.AddHour(database, record.Scan);
        AddDetails(withProfiles ? record : record with { Profiles = [] }, record.Scan.Time);
    }

    /// <summary>Enforces the retention, once for each run of scans.</summary>
    /// <returns>How many scans were removed before they had been forwarded.</returns>
    public long Tidy(DateTimeOffset now, long forwarded)
    {
        if (sinceTidied < ScanTable.RunLength || Newest is not { } newest)
        {
            return 0;
        }

        sinceTidied = 0;
        long oldestToKeep = Math.Min(now.ToUnixTimeMilliseconds(), newest) - (long)settings.Retention.TotalMilliseconds;
        return Retention.Enforce(database, oldestToKeep, settings.MaxSize, forwarded);
    }

    private void AddDetails(ScanRecord record, long time)
    {
        foreach (var profile in record.Profiles)
        {
            ProfileTable.Write(database, profile with { Time = time });
        }

        foreach (string tag in record.Scan.Layout.Tags)
        {
            double drawn = record.Scan[Layout.SampledAt(tag)];
            if (double.IsFinite(drawn) && record.Scan[Layout.Reading(tag)] is var value && double.IsFinite(value))
            {
                database.Execute("INSERT OR REPLACE INTO samples VALUES ($1, $2, $3)", (long)drawn, tag, value);
            }
        }
    }
}
