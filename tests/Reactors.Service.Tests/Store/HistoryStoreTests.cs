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
    public void Packed_columns_keep_whole_numbers_and_seven_digits_of_others()
    {
        var number = Gen.OneOf(Gen.Double[-1e9, 1e9], Gen.Double[699, 701], Gen.Long.Select(n => (double)n), Gen.Const(double.NaN));
        Gen.OneOf(number.Array[1, 70], Gen.Double.Special.Array[1, 70]).Sample(
            values =>
            {
                var packed = new PackedColumns(PackedColumns.Pack(values.Length, 2, (row, column) => column == 0 ? -1 : values[row]), 2);
                Assert.All(packed[0], value => Assert.Equal(-1, value));
                Assert.Equal(values, packed[1], (given, back) =>
                    given.Equals(back) || (!double.IsInteger(given) && Math.Abs(back - given) <= 6e-8 * Math.Abs(given) + 1e-300));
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
        Assert.Equal([1, 2, 3], rig.Store.Reader.Checkpoint());
        Assert.Equal(Enumerable.Range(0, 2150).Select(n => (float)Hotspot(n)), rig.Stored.Select(scan => (float)scan["HTS.Hotspot"]));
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

        var profiles = rig.Store.NextBatch(1000)!.Profiles;
        Assert.Equal([At(0), At(60), At(120)], profiles.Select(profile => DateTimeOffset.FromUnixTimeMilliseconds(profile.Time)));
        var stored = Assert.Single(rig.Store.Reader.ProfilesAt(At(100)));
        string[] fields = ["Depth", "Temperature", "CatalystTemperature", "Pressure", "Activity", "CO"];
        Assert.Equal([1.5, 680.5, 682, 2.7e6, 0.5, 0.0625], fields.Select(field => stored[field][1]));
    }

    [Fact]
    public void Old_scans_are_removed_and_those_that_were_never_sent_are_counted()
    {
        using var rig = new StoreRig(
            plant => plant with { Influx = AnyInflux, History = new() { Retention = TimeSpan.FromMinutes(10) } });
        rig.Store.Append(Scans(0, 100));
        rig.Store.MarkForwarded(rig.Store.NextBatch(100)!);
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
        foreach (var batch in Scans(0, 60_000).Chunk(1000))
        {
            rig.Store.Append(batch);
        }

        rig.Restart();
        Assert.InRange(new FileInfo(rig.File).Length, MaxSize / 2, MaxSize);
        Assert.Equal(59_999, rig.Stored[^1]["Heartbeat"]);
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
        rig.Execute($"PRAGMA user_version = {Schema.Version + 1}");

        byte[] before = File.ReadAllBytes(rig.File);
        Assert.Contains($"format version {Schema.Version + 1}", Assert.Throws<JobFailedException>(rig.Open).Message);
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

    [Theory]
    [InlineData("packed = x'ff'", 0)]
    [InlineData("packed = 'text'", 4)]
    [InlineData("layout = 99", 4)]
    [InlineData("key = 1", 9)]
    public void A_row_that_cannot_be_decoded_costs_that_row_alone(string damage, int n)
    {
        using var rig = new StoreRig(plant => plant with { Influx = AnyInflux });
        rig.Store.Append(Scans(0, 10).Select(scan => scan with { Profiles = [Profile("HTS"), Profile("LTS")] }), checkpoint: [7]);
        rig.Restart(() => rig.Execute(
            $"UPDATE scans SET {damage} WHERE number = {n + 1}; UPDATE profiles SET points = 1 WHERE bed = 'HTS'"));

        var batch = rig.Store.NextBatch(100)!;
        rig.Store.MarkForwarded(batch);
        rig.Store.Append([Scan(61)]);

        Assert.Equal(Enumerable.Range(0, 10).Except([n]), batch.Scans.Select(scan => (int)scan["Heartbeat"]));
        Assert.Equal("LTS", Assert.Single(batch.Profiles).Bed);
        Assert.Equal(10, rig.Stored.Count);
        Assert.Equal(new() { Size = rig.Store.Health.Size, QueueDepth = 1, Unsent = 1, BadRows = 2 }, rig.Store.Health);
        Assert.Equal([7], rig.Store.Checkpoint);
    }

    [Fact]
    public void A_damaged_block_or_summary_costs_itself_alone()
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 600));
        rig.Restart(() => rig.Execute(
            "UPDATE blocks SET packed = zeroblob(length(packed)) WHERE number = 65; UPDATE rollups SET summaries = x'00' WHERE rowid = 5"));

        Assert.Equal(600 - ScanTable.RunLength, rig.Stored.Count);
        Assert.Equal(9, rig.Store.Reader.Summaries(At(0), At(599), TimeSpan.FromMinutes(1)).Count());
        Assert.Equal((2, null), (rig.Store.Health.BadRows, rig.Store.Health.DamagedFile));
    }

    [Theory]
    [InlineData(0, 299, 1000)]
    [InlineData(70, 100, 5)]
    [InlineData(63, 280, 200)]
    [InlineData(290, 400, 3)]
    public void A_page_of_scans_is_read_forwards_or_backwards(int from, int to, int limit)
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, 300));
        var all = Enumerable.Range(0, 300).Where(n => n >= from && n <= to).ToList();

        Assert.Equal(all.Take(limit), Read(backwards: false));
        Assert.Equal(all.OrderDescending().Take(limit), Read(backwards: true));

        IEnumerable<int> Read(bool backwards) =>
            rig.Store.Reader.Page(At(from), At(to), limit, backwards).Select(scan => (int)scan["Heartbeat"]);
    }

    [Fact]
    public void Scans_keep_every_digit_until_InfluxDB_has_them_unless_the_store_is_full()
    {
        using var rig = new StoreRig(plant => plant with { Influx = AnyInflux, History = new() { MaxSize = 300_000 } });
        rig.Store.Append(Scans(0, 1000));
        Assert.Equal(Enumerable.Range(0, 1000).Select(Hotspot), rig.Stored.Select(scan => scan["HTS.Hotspot"]));

        foreach (var batch in Scans(1000, 7000).Chunk(500))
        {
            rig.Store.Append(batch);
        }

        rig.Store.MarkForwarded(rig.Store.NextBatch(100)!);
        Assert.Equal((7900, 0), (rig.Store.Health.QueueDepth, rig.Store.Health.Unsent));
        Assert.Equal((float)Hotspot(100), rig.Store.NextBatch(1)!.Scans[0]["HTS.Hotspot"]);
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
        rig.Store.Append(Scans(0, Backlog.Capacity + 5));
        Assert.Contains("cannot be written", rig.Store.Health.Problem);

        Directory.Delete(rig.File);
        rig.Store.Append([Scan(Backlog.Capacity + 5)]);
        Assert.Equal((null, 5), (rig.Store.Health.Problem, rig.Store.Health.Unstored));
        Assert.Equal(Enumerable.Range(5, Backlog.Capacity + 1), rig.Stored.Select(scan => (int)scan["Heartbeat"]));
    }
}
