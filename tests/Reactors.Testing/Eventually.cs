using Xunit;

namespace Reactors.Testing;

/// <summary>Waits for another process or thread. The deadline only ends a hang; it measures nothing.</summary>
public static class Eventually
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    public static Task Holds(Func<bool> condition, string what) => Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(Func<Task<bool>> condition, string what)
    {
        var start = TimeProvider.System.GetTimestamp();
        while (!await condition())
        {
            Assert.True(TimeProvider.System.GetElapsedTime(start) < Deadline, $"Gave up waiting until {what}.");
            await Task.Delay(50);
        }
    }
}
