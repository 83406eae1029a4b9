using CsCheck;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Store;
using static Reactors.Service.Tests.Store.StoreRig;

namespace Reactors.Service.Tests.Store;

public class HistoryStoreTests
{
    private static readonly InfluxSettings AnyInflux = new(new("http://127.0.0.1:1"), 1, "never-dialled");

    [Fact]
    public void Packing_returns_every_bit()
    {
        var number = Gen.OneOf(Gen.Double, Gen.Double.Special, Gen.Double[699, 701], Gen.Const(0.0));
        Gen.Select(number, number).Array[0, 40].Sample(
            pairs =>
            {
                double[] values = [.. pairs.Select(pair => pair.Item1)];
                double[] key = [.. pairs.Select(pair => pair.Item2)];
                var unpacked = ValuePacking.Unpack(ValuePacking.Pack(values, key), key);
                Assert.Equal(values.Select(BitConverter.DoubleToInt64Bits), unpacked.Select(BitConverter.DoubleToInt64Bits));
            },
            seed: "0000000000aa",
            threads: 1);
    }

    [Fact]
    public void Scans_and_the_checkpoint_outlive_a_restart()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 150), checkpoint: [1, 2, 3]);
        rig.Restart();
        rig.Store.Append(Scans(150, 2000));

        Assert.Equal([1, 2, 3], rig.Store.Checkpoint);
        Assert.Equal(At(2149), rig.Store.Newest);
        Assert.Equal(Enumerable.Range(0, 2150).Select(Hotspot), rig.Stored.Select(scan => scan["HTS.Hotspot"]));
    }

    [Fact]
    public void A_changed_variable_table_keeps_the_old_scans_readable()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 2));
        rig.Restart();
        rig.Store.Append([Scan(2) with { Variables = Table("Heartbeat", "LTS.Hotspot", "HTS.Hotspot"), Values = [2, 500, 701] }]);

        Assert.Equal([Hotspot(0), Hotspot(1), 701], rig.Stored.Select(scan => scan["HTS.Hotspot"]));
        Assert.Equal([double.NaN, double.NaN, 500], rig.Stored.Select(scan => scan["LTS.Hotspot"]));
    }

    [Fact]
    public void Scans_keep_their_order_when_their_times_go_back()
    {
        using var rig = new StoreRig();
        rig.Store.Append([Scan(1), Scan(2) with { Time = At(-3600) }]);
        rig.Restart();
        rig.Store.Append([Scan(3) with { Time = At(1) }]);

        Assert.Equal([1, 2, 3], rig.Stored.Select(scan => scan["Heartbeat"]));
    }

    [Fact]
    public void An_analyser_result_is_stored_once_at_its_sampling_time()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 10).Select((scan, n) => scan with
        {
            Instruments = [new("AI120", "HTS.Outlet.Dry.CO", 0.03, "ok", 0.001, n == 5 ? At(-295) : null)],
        }));

        Assert.Equal([new(At(-295), 0.03)], rig.Store.Reader.Samples("AI120", At(-600), At(10)));
        Assert.All(
            rig.Stored, scan => Assert.Equal((0.03, 0.001), (scan[Layout.Reading("AI120")], scan[Layout.Residual("AI120")])));
    }

    [Fact]
    public void Profiles_are_stored_at_the_slower_rate()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 150).Select(scan => scan with { Profiles = [Profile("HTS")] }));

        var profiles = rig.Store.Reader.After(long.MinValue, 1000).Profiles;
        Assert.Equal([At(0), At(60), At(120)], profiles.Select(profile => DateTimeOffset.FromUnixTimeMilliseconds(profile.Time)));
        Assert.Equal(
            [1.5f, 680.5f, 682, 2.7e6f, 0.5f, 0.0625f], Assert.Single(rig.Store.Reader.ProfilesAt(At(100))).Strips[1][..6]);
    }

    [Fact]
    public void Old_scans_are_removed_and_those_that_were_never_sent_are_counted()
    {
        using var rig = new StoreRig(
            plant => plant with { Influx = AnyInflux, History = new() { Retention = TimeSpan.FromMinutes(10) } });
        rig.Store.Append(Scans(0, 100));
        rig.Store.MarkForwarded(At(99).ToUnixTimeMilliseconds());
        rig.Time.Advance(TimeSpan.FromSeconds(2000));
        rig.Store.Append(Scans(100, 1900));

        var stored = rig.Stored;
        Assert.InRange(stored.Count, 600, 700);
        Assert.Equal(1999, stored[^1]["Heartbeat"]);
        Assert.Equal((stored.Count, 1900 - stored.Count), (rig.Store.Health.QueueDepth, rig.Store.Health.Unsent));
    }

    [Fact]
    public void A_wall_clock_that_leaps_ahead_removes_nothing()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 200));
        rig.Store.Append(Scans(200, 200).Select(scan => scan with { Time = scan.Time.AddYears(10) }));

        Assert.Equal(400, rig.Stored.Count);
    }

    [Fact]
    public void The_file_stays_within_its_size()
    {
        const int MaxSize = 400_000;
        using var rig = new StoreRig(plant => plant with { History = new() { MaxSize = MaxSize } });
        foreach (var batch in Scans(0, 30_000).Chunk(1000))
        {
            rig.Store.Append(batch);
        }

        rig.Restart();
        Assert.InRange(new FileInfo(rig.File).Length, MaxSize / 2, MaxSize);
        Assert.Equal(29_999, rig.Stored[^1]["Heartbeat"]);
    }

    [Fact]
    public void A_second_store_on_one_directory_is_refused()
    {
        using var rig = new StoreRig();

        Assert.Contains("in use by another service", Assert.Throws<JobFailedException>(rig.Open).Message);
    }

    [Fact]
    public void A_store_of_a_newer_release_is_refused_and_left_alone()
    {
        using var rig = new StoreRig();
        rig.Store.Dispose();
        using (var database = Database.OpenToWrite(rig.File))
        {
            database.Execute($"PRAGMA user_version = {Database.Version + 1}");
        }

        byte[] before = File.ReadAllBytes(rig.File);
        Assert.Contains("format version 2", Assert.Throws<JobFailedException>(rig.Open).Message);
        Assert.Equal(before, File.ReadAllBytes(rig.File));
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(8192, int.MaxValue)]
    public void A_damaged_file_is_kept_and_a_new_one_takes_the_scans(int from, int to)
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 500));
        byte[] damaged = [];
        rig.Restart(() =>
        {
            damaged = File.ReadAllBytes(rig.File);
            damaged.AsSpan(from..Math.Min(to, damaged.Length)).Fill(0x5A);
            File.WriteAllBytes(rig.File, damaged);
        });
        rig.Store.Append(Scans(500, 2));

        Assert.Equal([500, 501], rig.Stored.Select(scan => scan["Heartbeat"]));
        Assert.Equal(damaged, File.ReadAllBytes(rig.Store.Health.DamagedFile!));
    }

    [Fact]
    public void Damage_that_only_a_reader_meets_does_not_block_the_queue()
    {
        using var rig = new StoreRig(plant => plant with { Influx = AnyInflux });
        rig.Store.Append(Scans(0, 10), checkpoint: [7]);
        rig.Restart(() =>
        {
            using var database = Database.OpenToWrite(rig.File);
            database.Execute("UPDATE scans SET packed = x'ff' WHERE number = 5");
        });

        Assert.Empty(rig.Store.Reader.After(rig.Store.Forwarded, 100).Scans);
        rig.Store.Append([Scan(10)]);
        Assert.Equal(10, Assert.Single(rig.Store.Reader.After(rig.Store.Forwarded, 100).Scans)["Heartbeat"]);
        Assert.Equal(10, rig.Store.Health.Unsent);
        rig.Restart();
        Assert.Equal([7], rig.Store.Checkpoint);
    }

    [Fact]
    public void Scans_wait_in_memory_while_the_file_cannot_be_written_and_the_excess_is_counted()
    {
        using var rig = new StoreRig();
        rig.Restart(() =>
        {
            File.Delete(rig.File);
            Directory.CreateDirectory(rig.File);
        });
        rig.Store.Append(Scans(0, HistoryStore.MaxWaitingScans + 5));
        Assert.Contains("cannot be written", rig.Store.Health.Problem);

        Directory.Delete(rig.File);
        rig.Store.Append([Scan(HistoryStore.MaxWaitingScans + 5)]);
        Assert.Equal((null, 5), (rig.Store.Health.Problem, rig.Store.Health.Unstored));
        Assert.Equal(Enumerable.Range(5, HistoryStore.MaxWaitingScans + 1), rig.Stored.Select(scan => (int)scan["Heartbeat"]));
    }
}
