using Microsoft.Extensions.Time.Testing;
using Reactors.Service.ScanLoop;

namespace Reactors.Service.Tests.ScanLoop;

public sealed class PacerTests
{
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    private readonly FakeTimeProvider time = new();
    private readonly Pacer pacer;

    public PacerTests() => pacer = new(TimeSpan.FromSeconds(1), time);

    [Fact]
    public async Task Neither_the_work_nor_late_timers_add_up_to_a_drift()
    {
        await Waits(1000, late: 0);
        time.Advance(300 * Millisecond);
        await Waits(700, late: 40);
        time.Advance(300 * Millisecond);
        await Waits(660, late: 0);
    }

    [Fact]
    public async Task An_overrun_is_reported_once_and_the_missed_slots_are_not_made_up()
    {
        await Waits(1000, late: 0);
        time.Advance(3250 * Millisecond);

        Assert.False(await pacer.WaitAsync(TestContext.Current.CancellationToken));
        await Waits(750, late: 0);
    }

    private async Task Waits(int milliseconds, int late)
    {
        var waiting = pacer.WaitAsync(TestContext.Current.CancellationToken);
        time.Advance((milliseconds - 1) * Millisecond);
        Assert.False(waiting.IsCompleted);
        time.Advance((1 + late) * Millisecond);
        await Eventually.Holds(() => waiting.IsCompleted, "the slot begins");
        Assert.True(await waiting);
    }
}
