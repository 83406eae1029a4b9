using System.Buffers.Binary;
using Microsoft.Extensions.Logging;
using Reactors.Model;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Sensor;

/// <summary>When a scan was made.</summary>
/// <param name="PlantSeconds">By the plant's clock tag; NaN without one.</param>
internal readonly record struct Moment(DateTimeOffset Time, double PlantSeconds = double.NaN)
{
    public TimeSpan Since(Moment earlier) => PlantClock.Gap(
        PlantSeconds - earlier.PlantSeconds is >= 0 and var seconds ? seconds : (Time - earlier.Time).TotalSeconds);
}

/// <summary>Keeps the scanner's state in the store, and has the next process go on from it.</summary>
internal sealed partial class Checkpoints(HistoryStore store, TimeProvider time, ILogger<Checkpoints> logger)
{
    private const byte Version = 1;
    private const int HeaderSize = 1 + sizeof(long) + sizeof(double);
    private const double NoticeableKelvins = 2;
    private const double NoticeableFraction = 0.01;

    // A state is tens of kilobytes, too much for a flash disk at every scan.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private Moment? lastScan;
    private (long Timestamp, ScanResult Result)? lastTaken;

    /// <summary>The checkpoint as the store holds it: the version, the moment, and the scanner's own bytes.</summary>
    public static byte[] Pack(Scanner scanner, Moment moment)
    {
        byte[] packed = [Version, .. new byte[HeaderSize - 1], .. scanner.Checkpoint()];
        BinaryPrimitives.WriteInt64LittleEndian(packed.AsSpan(1), moment.Time.ToUnixTimeMilliseconds());
        BinaryPrimitives.WriteDoubleLittleEndian(packed.AsSpan(1 + sizeof(long)), moment.PlantSeconds);
        return packed;
    }

    /// <summary>Puts a new scanner where a stored checkpoint left off, and returns its time; or null if it cannot be read.</summary>
    public static DateTimeOffset? Load(Scanner scanner, byte[] packed)
    {
        var time = MomentOf(packed)?.Time;
        scanner.Resume(time is null ? [] : packed.AsSpan(HeaderSize), TimeSpan.Zero);
        return time;
    }

    /// <summary>Before the first scan, resumes from the store.</summary>
    /// <returns>The time of the checkpoint, or null if there is none.</returns>
    public DateTimeOffset? Resume(Scanner scanner, Moment now)
    {
        if (store.Checkpoint is not { } packed)
        {
            return null;
        }

        var notes = MomentOf(packed) is { } then
            ? scanner.Resume(packed.AsSpan(HeaderSize), now.Since(then))
            : ["The checkpoint cannot be read, so the estimate starts afresh."];
        foreach (string note in notes)
        {
            LogNote(note);
        }

        // Scans after the checkpoint were published too, and no count may be given out twice.
        if (store.Reader.Last()?[SensorVariables.Heartbeat] is > 0 and var count)
        {
            scanner.Heartbeat = (long)count;
        }

        return MomentOf(packed)?.Time;
    }

    /// <summary>After each scan: a checkpoint to store with its result, or null if none is due.</summary>
    public byte[]? TakeIfDue(Scanner scanner, Moment moment, ScanResult result)
    {
        lastScan = moment;
        if (lastTaken is var (taken, then) && time.GetElapsedTime(taken) < Interval && !HasMoved(then, result))
        {
            return null;
        }

        lastTaken = (time.GetTimestamp(), result);
        return Pack(scanner, moment);
    }

    /// <summary>At an orderly stop, stores the state of the very last scan, unless the disk hangs.</summary>
    /// <param name="stored">Completes once the store has that scan, and with it every earlier checkpoint.</param>
    public async Task SaveLastAsync(Scanner scanner, Task stored)
    {
        if (lastScan is { } moment)
        {
            byte[] packed = Pack(scanner, moment);
            var saving = stored.ContinueWith(_ => store.Append([], packed), TaskScheduler.Default);
            await saving.WaitAsync(Patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // After a kill the model crosses the gap with the checkpoint's inputs, so an upset must not wait for the interval.
    private static bool HasMoved(ScanResult then, ScanResult now) => now.Variables.Index().Any(entry =>
        Math.Abs(now.Values[entry.Index] - then.Values[entry.Index]) > entry.Item.Quantity switch
        {
            Quantity.Temperature => NoticeableKelvins,
            Quantity.Fraction => NoticeableFraction,
            _ => double.PositiveInfinity,
        });

    private static Moment? MomentOf(ReadOnlySpan<byte> packed)
    {
        if (packed is not [Version, ..] || packed.Length < HeaderSize)
        {
            return null;
        }

        long stamp = BinaryPrimitives.ReadInt64LittleEndian(packed[1..]);
        double seconds = BinaryPrimitives.ReadDoubleLittleEndian(packed[(1 + sizeof(long))..]);
        return stamp >= 0 && stamp <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
            ? new(DateTimeOffset.FromUnixTimeMilliseconds(stamp), seconds)
            : null;
    }

    [LoggerMessage(LogLevel.Information, "{Note}")]
    private partial void LogNote(string note);
}
