using Reactors.Plant;
using Reactors.Plant.Events;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;
using static Reactors.Service.Tests.Store.StoreRig;

namespace Reactors.Service.Tests.Store;

/// <summary>What the store keeps for the life of the plant.</summary>
public class LastingTests
{
    private const int Hour = 3600;
    private const int Day = 24 * Hour;

    private static readonly TimeSpan Hourly = TimeSpan.FromHours(1);

    [Fact]
    public void Hours_daily_profiles_and_the_catalysts_events_outlast_the_scans()
    {
        using var rig = new StoreRig(plant => plant with { Scan = TimeSpan.FromMinutes(1), History = new() { Retention = 2 * Hourly } });
        rig.Time.Advance(TimeSpan.FromDays(3));
        rig.Store.Record(new(At(60), EventKind.Catalyst, "A new charge."));
        rig.Store.Record(new(At(60), EventKind.Alarm, "Too hot."));
        rig.Store.Append(Enumerable.Range(0, 50 * 60).Select(minute => Scan(60 * minute) with
        {
            Status = minute < 15 ? Status.FunctionCheck : Status.Normal,
            Instruments = [minute < 30 ? new("TI1", "T", 9999, "out of range", 0) : new("TI1", "T", 600, "drift", 0)],
            Profiles = [Profile("HTS")],
        }));

        using var reader = HistoryReader.Open(rig.Plant, Assert.Fail);
        var hours = reader.Summaries(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, Hourly).ToList();
        Assert.InRange(rig.Stored.Count, 120, 200);
        Assert.Equal(Enumerable.Range(0, 50).Select(hour => At(hour * Hour).ToUnixTimeMilliseconds()), hours.Select(hour => hour.Time));
        Assert.Equal([0.75, 1], hours.Take(2).Select(hour => hour.Usable));
        Assert.Equal(new(600, 600, 600, 30), hours[0][Layout.Reading("TI1")]);
        Assert.Equal(Enumerable.Range(60, 60).Average(minute => Hotspot(60 * minute)), hours[1]["HTS.Hotspot"].Mean, 1e-4);
        Assert.Equal(At(Day).ToUnixTimeMilliseconds(), Assert.Single(reader.ProfilesAt(At(Day + 9 * Hour))).Time);
        Assert.Equal("A new charge.", Assert.Single(reader.Events(At(0), At(Day))).Text);

        // A span that is drawn from minutes still shows its start, of which there are only hours.
        var trend = reader.Trend(["HTS.Hotspot"], At(40 * Hour), At(50 * Hour));
        Assert.Equal(At(40 * Hour), trend.Times[0]);
        Assert.All(trend.Series[0].Mean, mean => Assert.InRange(mean, 690, 710));
    }

    [Fact]
    public void Years_of_hours_are_seeded_and_drawn()
    {
        const int Hours = 3 * 365 * 24;
        using var rig = new StoreRig();
        rig.Store.AppendHours(Enumerable.Range(-Hours, Hours).Select(hour => Scan(hour * Hour)));
        rig.Store.Append(Scans(0, 10));

        var trend = rig.Store.Reader.Trend(["Heartbeat"], At(-Hours * Hour), At(10));
        Assert.Equal((At(-Hours * Hour), At(9)), rig.Store.Reader.Extent());
        Assert.Equal((TimeSpan.FromDays(2), -Hours * Hour, 9), (trend.Interval, trend.Series[0].Min[0], trend.Series[0].Max[^1]));
        Assert.Equal(Hours, rig.Store.Reader.Summaries(DateTimeOffset.MinValue, At(-1), Hourly).Count(hour => hour.Usable == 1));
    }

    [Fact]
    public void The_hours_take_no_more_than_half_of_a_full_store()
    {
        using var rig = new StoreRig(plant => plant with { History = new() { MaxSize = 300_000 } });
        rig.Store.AppendHours(Enumerable.Range(-4000, 4000).Select(hour => Scan(hour * Hour)));
        rig.Store.Append(Scans(0, 100));

        var oldest = rig.Store.Reader.Extent()!.Value.Oldest;
        Assert.InRange(oldest, At(-3900 * Hour), At(-1300 * Hour));
        Assert.Equal(100, rig.Stored.Count);
    }

    [Fact]
    public void A_store_of_version_1_is_read_as_it_is_and_keeps_every_digit_through_its_migration()
    {
        using var rig = new StoreRig();
        rig.Store.Dispose();
        File.Copy(Repository.PathOf("tests", "released", "1", HistoryStore.FileName), rig.File, overwrite: true);
        byte[] released = File.ReadAllBytes(rig.File);
        double[] before;
        DateTimeOffset newest;
        using (var reader = HistoryReader.Open(rig.Plant, Assert.Fail))
        {
            newest = reader.Extent()!.Value.Newest;
            before = Everything(reader, newest);
            Assert.Empty(reader.Events(DateTimeOffset.MinValue, DateTimeOffset.MaxValue));
            Assert.NotEmpty(reader.Summaries(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, Hourly));
        }

        Assert.Equal(released, File.ReadAllBytes(rig.File));
        rig.Restart();
        rig.Store.Append(Scans(1, 200).Select((scan, n) => scan with { Time = newest.AddSeconds(n + 1), Profiles = [Profile("HTS")] }));

        Assert.Equal(before, Everything(rig.Store.Reader, newest));
        Assert.Equal([630, 680.5], Assert.Single(rig.Store.Reader.ProfilesAt(DateTimeOffset.MaxValue))["Temperature"]);
        Assert.Equal(0, rig.Store.Health.BadRows);

        static double[] Everything(HistoryReader reader, DateTimeOffset until) =>
        [
            .. reader.Scans(DateTimeOffset.MinValue, until).SelectMany(scan => scan.Layout.Columns.Select(column => scan[column])),
            .. reader.ProfilesAt(until).Single().Strips.SelectMany(strip => strip),
        ];
    }

    [Fact]
    public void Profiles_keep_their_own_fields_when_a_release_adds_some()
    {
        using var rig = new StoreRig();
        rig.Store.Append([Scan(0) with { Profiles = [Profile("HTS")] }]);
        rig.Restart(() =>
        {
            using var database = Database.OpenToWrite(rig.File, _ => { });
            ProfileTable.Write(database, new(At(1).ToUnixTimeMilliseconds(), "HTS", ["Novelty", "CO"], [[1, 2], [3, 4]]));
        });

        var (earlier, later) = (rig.Store.Reader.ProfilesAt(At(0))[0], rig.Store.Reader.ProfilesAt(At(1))[0]);
        Assert.Equal([0.125, 0.0625, double.NaN, double.NaN], [.. earlier["CO"], .. earlier["Novelty"]]);
        Assert.Equal([2, 4, 1, 3], [.. later["CO"], .. later["Novelty"]]);
    }

    [Fact]
    public void A_store_that_cannot_be_read_is_an_error_for_an_export_and_a_count_for_a_display()
    {
        using var rig = new StoreRig();
        rig.Restart(() =>
        {
            File.Delete(rig.File);
            Directory.CreateDirectory(rig.File);
        });

        Assert.Empty(rig.Store.Reader.Trend(["Heartbeat"], At(0), At(1)).Times);
        Assert.Contains("cannot be read", Assert.Throws<JobFailedException>(() => rig.Stored).Message);
        Assert.Equal(2, rig.Store.Health.ReadFaults);
    }
}
