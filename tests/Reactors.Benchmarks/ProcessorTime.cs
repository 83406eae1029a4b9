using System.Runtime.InteropServices;

namespace Reactors.Benchmarks;

/// <summary>Linux's clocks of processor time, which other work on the machine disturbs far less than the wall clock.</summary>
internal static class ProcessorTime
{
    private const int ThreadClock = 3, Children = -1;

    /// <summary>Of all threads of the child processes that have ended.</summary>
    public static TimeSpan OfChildren
    {
        get
        {
            // A struct rusage begins with the user's and the system's time, each as seconds and microseconds.
            var usage = new long[18];
            Check(GetUsage(Children, usage));
            return TimeSpan.FromSeconds(usage[0] + usage[2], microseconds: usage[1] + usage[3]);
        }
    }

    public static TimeSpan OfThread
    {
        get
        {
            var time = new long[2];
            Check(GetTime(ThreadClock, time));
            return TimeSpan.FromSeconds(time[0]) + TimeSpan.FromTicks(time[1] / TimeSpan.NanosecondsPerTick);
        }
    }

    /// <summary>Of work that stays on this thread.</summary>
    public static TimeSpan Of(Action work)
    {
        var before = OfThread;
        work();
        return OfThread - before;
    }

    private static void Check(int result)
    {
        if (result != 0)
        {
            throw new InvalidOperationException("The system does not tell the processor time.");
        }
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetUsage(int who, [Out] long[] usage);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, [Out] long[] time);
}
