using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Laboratory;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Tests.Sensor;

public sealed class LabBookTests
{
    private const string CO = "HTS.Outlet.Dry.CO";

    private static readonly UnitOfMeasure Percent = Dimension.Fraction.Unit("%")!;

    [Fact]
    public async Task A_typed_feed_analysis_holds_outlasts_a_restart_and_can_then_be_withdrawn()
    {
        await using var rig = new SensorRig(WithLaboratory);
        var before = await rig.ScanAsync(3);
        var drawn = before.Time.AddHours(-2);

        rig.Host.Get<LabBook>().Enter("QL1", 1.5, drawn, before.Time);
        var after = await rig.ScanAsync(70);
        await rig.RestartAsync();
        var restarted = await rig.ScanAsync(2);
        rig.Host.Get<LabBook>().Withdraw("QL1", drawn, restarted.Time);
        var withdrawn = await rig.ScanAsync(2);

        Assert.Equal(0.015, after["Feed.N2"], 1e-3);
        Assert.Equal(0.015, restarted["Feed.N2"], 1e-3);
        Assert.Equal(before["Feed.N2"], withdrawn["Feed.N2"], 1e-3);
        Assert.NotEqual(0.015, before["Feed.N2"], 2e-3);
        Assert.All([before, after, restarted, withdrawn], scan => Assert.All(scan.Instruments, each => Assert.Equal("ok", each.Health)));
    }

    [Fact]
    public async Task A_result_that_was_typed_just_before_a_kill_is_used_once_and_a_withdrawal_after_that_says_what_it_cannot_do()
    {
        await using var rig = new SensorRig(WithLaboratory);
        var before = await rig.ScanAsync(15);

        rig.Host.Get<LabBook>().Enter("QL2", 100 * before[CO], before.Time.AddSeconds(-5), before.Time);
        await rig.RestartAsync();
        var first = await rig.ScanAsync();
        await rig.RestartAsync();
        var second = await rig.ScanAsync();

        Assert.Equal(before.Time.AddSeconds(-5), first.Instruments[^1].SampledAt!.Value, TimeSpan.FromMilliseconds(2));
        Assert.Null(second.Instruments[^1].SampledAt);

        rig.Host.Get<LabBook>().Withdraw("QL2", before.Time.AddSeconds(-5), second.Time);
        await rig.ScanAsync();
        Assert.Contains("was withdrawn. The estimate used that result of QL2 before a restart", rig.Log);
    }

    [Theory]
    [InlineData("QL2", 310, 1, "310 % is out of range")]
    [InlineData("QL2", double.NaN, 1, "not a number")]
    [InlineData("QL2", 3, -1, "60 min in the future")]
    [InlineData("QL2", 3, 30, "30 h old, and the limit is 24 h")]
    [InlineData("QL1", 1, 24 * 30, "30 d old, and the limit is 7 d")]
    [InlineData("QL2", 3, 2, "for that sampling time already")]
    [InlineData("TI100", 350, 1, "no manual tag; this plant has QL1, QL2")]
    public async Task A_result_that_cannot_be_right_is_refused_and_changes_nothing(string tag, double value, int hoursAgo, string message)
    {
        await using var rig = new SensorRig(WithLaboratory);
        var (book, now) = (rig.Host.Get<LabBook>(), rig.Time.GetUtcNow());
        book.Enter("QL2", 3.1, now.AddHours(-2), now);

        Assert.Contains(message, Assert.Throws<BadInputException>(() => book.Enter(tag, value, now.AddHours(-hoursAgo), now)).Message);
        Assert.Single(book.Entries);
    }

    [Fact]
    public async Task A_damaged_file_is_set_aside_and_one_of_a_later_release_is_left_alone()
    {
        await using var rig = new SensorRig(WithLaboratory);
        await rig.ScanAsync();
        string folder = rig.Host.Get<PlantSpec>().DataDirectory, path = Path.Combine(folder, LabFile.Name);

        File.WriteAllText(path, """{ "version": 1, "entries": [{ "tag": "QL1", "val""");
        await rig.RestartAsync();
        Assert.NotEqual(Status.Failure, (await rig.ScanAsync()).Status);
        Assert.Contains(Assert.Single(Directory.GetFiles(folder, $"{LabFile.Name}.damaged*")), rig.Log);

        File.WriteAllText(path, """{ "version": 2 }""");
        Assert.Contains("has version 2", Assert.Throws<JobFailedException>(new LabFile(folder).Read).Message);
        Assert.True(File.Exists(path));
    }

    [Fact]
    public void The_file_of_version_1_opens_whole()
    {
        var entries = new LabFile(Repository.PathOf("tests", "released", "2")).Read();

        var drawn = new DateTimeOffset(2026, 3, 2, 6, 0, 0, TimeSpan.Zero);
        LabEntry mistake = new("QL2", 31, "%", drawn, drawn.AddHours(2), drawn.AddMinutes(121));
        Assert.Equal([mistake, new("QL2", 3.1, "%", drawn, drawn.AddMinutes(122))], entries);
    }

    private static PlantSpec WithLaboratory(PlantSpec plant) => plant with
    {
        Inputs = [.. plant.Inputs, new("Feed.N2", "QL1", Percent, null) { IsManual = true }],
        Measurements = [new(CO, "QL2", Percent, null) { IsManual = true, Noise = 0.02 }],
    };
}
