using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

public sealed class CheckpointTests
{
    private const int Stop = 2 * 360 + 4;
    private const string Activity = "HTS.Activity";

    // One run serves every test: two hours with a thermocouple that is wrong, and then one more for comparison.
    private static readonly PlantSpec Plant = Plants.OneBed();
    private static readonly List<Snapshot> Snapshots = SimulatedPlant.Play(Plant, Day.Varied(seed: 1, hours: 3).Shifted("TI103", 1, 8));
    private static readonly (ScanResult Last, byte[] Checkpoint, List<Compared> Unbroken) First = RunFirst();

    [Fact]
    public void A_resumed_scanner_goes_on_with_no_bump()
    {
        var scanner = new Scanner(Plant);

        string note = Assert.Single(scanner.Resume(First.Checkpoint, Plant.Scan));
        var resumed = scanner.Follow(Plant, Snapshots[Stop..]);

        Assert.Equal("The estimate resumes from its checkpoint after 10 s.", note);

        // A checkpoint has no Newton matrix, so the first step differs by a fraction of the solver's tolerance.
        Assert.Equal(First.Unbroken[0].Result[Run.Hotspot], resumed[0].Result[Run.Hotspot], 1e-3);
        Assert.All(First.Unbroken.Zip(resumed, (a, b) => (Expected: a.Result, Actual: b.Result)), pair =>
        {
            Assert.Equal((pair.Expected.Status, pair.Expected["Heartbeat"]), (pair.Actual.Status, pair.Actual["Heartbeat"]));
            Assert.Equal(pair.Expected[Run.Hotspot], pair.Actual[Run.Hotspot], 0.2);
            Assert.Equal(pair.Expected[Run.CO], pair.Actual[Run.CO], 0.03e-2);
        });
        Assert.Equal(["TI103 drift"], resumed.Named());
    }

    [Fact]
    public void What_was_resumed_outlasts_scans_with_no_plant()
    {
        var waiting = new Scanner(Plant);
        waiting.Resume(First.Checkpoint, TimeSpan.FromDays(1));
        waiting.Scan(Run.Midnight, Plant.Scan, [.. Snapshots[0].Readings.Select(_ => new TagReading(double.NaN, "no connection"))]);

        var (_, result) = Resume(Plant, waiting.Checkpoint(), Plant.Scan);

        Assert.Equal(First.Last[Activity], result[Activity], 0.01);
    }

    [Fact]
    public void After_a_long_gap_it_says_so_and_keeps_what_it_learnt()
    {
        var (notes, result) = Resume(Plant, First.Checkpoint, TimeSpan.FromHours(30));

        Assert.StartsWith("The checkpoint is 30 h old", notes, StringComparison.Ordinal);
        Assert.Equal(Status.FunctionCheck, result.Status);
        Assert.Equal(First.Last[Activity], result[Activity], 0.01);
        Assert.Equal("drift", result.Instruments.Single(instrument => instrument.Tag == "TI103").Health);
    }

    [Fact]
    public void Another_design_flow_and_a_new_tag_keep_the_rest()
    {
        var changed = Plants.OneBed(file => (file["feed"]!["flow"], file["measurements"]![2]!["tag"]) = ("85000 Nm3/h", "TI999"));

        var (notes, result) = Resume(changed, First.Checkpoint, Plant.Scan);

        Assert.Contains("have changed since the checkpoint", notes, StringComparison.Ordinal);
        Assert.EndsWith("learnt afresh: TI999.", notes, StringComparison.Ordinal);
        Assert.Equal(First.Last[Activity], result[Activity], 0.01);
    }

    [Fact]
    public void Another_catalyst_is_learnt_afresh()
    {
        var (notes, result) =
            Resume(Plants.OneBed(file => file["units"]![0]!["catalyst"]!["activity"] = 0.5), First.Checkpoint, Plant.Scan);

        Assert.EndsWith("learnt afresh: HTS.", notes, StringComparison.Ordinal);
        Assert.InRange(result[Activity] / First.Last[Activity], 0.7, 1.4);
    }

    [Fact]
    public void A_damaged_checkpoint_is_passed_over()
    {
        byte[] good = First.Checkpoint;
        byte[][] damaged = [[], good[..^1], [3, .. good[1..]], [.. good[..500], (byte)~good[500], .. good[501..]]];

        Assert.All(damaged,
            bytes => Assert.Contains("starts afresh", new Scanner(Plant).Resume(bytes, Plant.Scan)[0], StringComparison.Ordinal));
    }

    private static (ScanResult, byte[], List<Compared>) RunFirst()
    {
        var scanner = new Scanner(Plant);
        return (scanner.Follow(Plant, Snapshots[..Stop])[^1].Result, scanner.Checkpoint(), scanner.Follow(Plant, Snapshots[Stop..]));
    }

    private static (string Notes, ScanResult Result) Resume(PlantSpec plant, byte[] checkpoint, TimeSpan gap)
    {
        var scanner = new Scanner(plant);
        return (string.Join(' ', scanner.Resume(checkpoint, gap)), scanner.Scan(Run.Midnight, plant.Scan, Snapshots[Stop].Readings));
    }
}
