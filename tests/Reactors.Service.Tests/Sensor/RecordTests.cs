using Reactors.Plant.Events;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;
using Reactors.Service.Sensor;
using Reactors.Service.Store;

namespace Reactors.Service.Tests.Sensor;

/// <summary>Nothing that happens to the soft sensor goes unrecorded.</summary>
public class RecordTests
{
    [Fact]
    public async Task Status_instruments_and_alarms_leave_the_same_events_in_the_log_and_the_store()
    {
        await using var rig = new SensorRig(plant => plant with { Limits = [new("Feed.SteamFlow", 460, null, 0, TimeSpan.Zero)] });
        foreach (double steam in new[] { 30, 29.7, 29.7, double.NaN, 30 })
        {
            rig.Tags.Steam = steam;
            await rig.ScanAsync();
        }

        var events = Events(rig);
        Assert.Equal(
            ["Feed.SteamFlow is low: 29.7 t/h, and its limit is 29.83 t/h.", "Feed.SteamFlow is back within its limits: 30 t/h."],
            events.Where(each => each.Kind == EventKind.Alarm).Select(each => each.Text));
        Assert.Equal(
            [("FI101 (Feed.SteamFlow): bad quality (not a number).", true), ("FI101 (Feed.SteamFlow): ok again.", false)],
            events.Where(each => each.Kind == EventKind.Instrument).Select(each => (each.Text, each.IsWarning)));
        Assert.Contains(events, each => each.Kind == EventKind.Status && each.Text.Contains("Its last good value is held."));
        Assert.All(events, each => Assert.Contains(each.Text, rig.Log));
        Assert.All(events, each => Assert.Equal(
            each.Time.ToUnixTimeMilliseconds(), rig.Host.Get<HistoryReader>().ProfilesAt(each.Time)[0].Time));
    }

    [Fact]
    public async Task A_flickering_instrument_gets_a_few_events_a_minute_and_its_last_state_is_not_lost()
    {
        await using var rig = new SensorRig();
        for (int scan = 0; scan <= 40; scan++)
        {
            rig.Tags.Steam = scan % 2 == 0 ? 30 : double.NaN;
            await rig.ScanAsync();
        }

        await rig.ScanAsync(25);

        var events = Events(rig).FindAll(each => each.Kind == EventKind.Instrument);
        Assert.Equal(7, events.Count);
        Assert.Equal("FI101 (Feed.SteamFlow): ok again. It has changed 34 times since its last event.", events[^1].Text);
    }

    [Fact]
    public void New_words_among_the_reasons_are_an_event_and_new_readings_are_not()
    {
        var watch = new EventWatch(SensorRig.Load());
        string[] reasons = ["TI1 is at 351.2 K.", "TI1 is at -9 K.", "TI2 is at -9 K.", "TI2 is at 7 K."];

        var counts = reasons.Select((reason, n) => watch.Take(Store.StoreRig.Scan(100 * n) with { Reasons = [reason] }).Count);

        Assert.Equal([1, 0, 1, 0], [.. counts]);
    }

    [Fact]
    public async Task A_consumer_that_throws_is_counted_and_shown_and_neither_the_scans_nor_the_other_consumers_end()
    {
        await using var rig = new SensorRig();
        List<double> seen = [];
        var feed = rig.Host.Get<ResultFeed>();
        feed.Published += result => _ = result["Heartbeat"] < 3 ? throw new InvalidOperationException("Broken.") : 0;
        feed.Published += result => seen.Add(result["Heartbeat"]);

        await rig.ScanAsync(2);
        Assert.Contains("InvalidOperationException: Broken.", Assert.Single(rig.Host.Get<Diagnostics>().Snapshot().Problems));
        await rig.ScanAsync();

        var after = rig.Host.Get<Diagnostics>().Snapshot();
        Assert.Equal([1, 2, 3], seen);
        Assert.Equal((2, 0), (after.Consumers.Count, after.Problems.Count));
        Assert.Single(rig.Log.Split('\n'), line => line.Contains("Broken."));
    }

    [Fact]
    public async Task A_fault_in_writing_to_the_plant_shows_in_the_status_and_writing_goes_on()
    {
        await using var rig = new SensorRig();
        var outputs = rig.Host.Get<OutputWriter>();
        outputs.Start();
        rig.Tags.WriteGate = Task.FromException(new InvalidCastException("Broken."));
        await rig.ScanAsync();
        await Eventually.Holds(() => outputs.Refusals.Any(), "the fault is noticed");

        var during = await rig.ScanAsync();
        Assert.NotEqual(Status.Normal, during.Status);
        Assert.Contains(during.Reasons, reason => reason.Contains("InvalidCastException"));
        Assert.Contains("Writing to the plant failed", rig.Log);

        rig.Tags.WriteGate = Task.CompletedTask;
        await rig.ScanAsync();
        await Eventually.Holds(() => !outputs.Refusals.Any(), "it writes again");
        await outputs.StopAsync();
    }

    private static List<PlantEvent> Events(SensorRig rig) =>
        [.. rig.Host.Get<HistoryReader>().Events(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Reverse()];
}
