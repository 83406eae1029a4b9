using Reactors.Estimation.Life;
using Reactors.Plant.Description;

namespace Reactors.Service.Store;

/// <summary>The store's hourly summaries, as an assessment of the catalyst takes them.</summary>
internal static class StoredHours
{
    /// <summary>With the readings of the plant's inputs, and then of its measurements.</summary>
    public static List<LoggedHour> Read(HistoryReader history, PlantSpec plant, CancellationToken cancellation)
    {
        string[] columns = [.. plant.Instruments.Select(tag => Layout.Reading(tag.Name))];
        List<LoggedHour> hours = [];
        foreach (var hour in history.Extent() is var (oldest, newest) ? history.Summaries(oldest, newest, TimeSpan.FromHours(1)) : [])
        {
            cancellation.ThrowIfCancellationRequested();
            hours.Add(new(
                Database.ToTime(hour.Time), [.. columns.Select(column => hour[column] is { Count: > 0 } mean ? mean.Mean : double.NaN)]));
        }

        return hours;
    }
}
