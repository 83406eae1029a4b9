using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Reactors.Service.ScanLoop;

/// <summary>
/// Keeps a fault in one consumer of results from ending the scans or the other consumers. Each fault is counted, and stands among
/// the service's problems until that consumer works again.
/// </summary>
internal sealed partial class ConsumerFaults(ILogger<ConsumerFaults> logger)
{
    private readonly ConcurrentDictionary<string, string> standing = [];
    private long count;

    public long Count => Volatile.Read(ref count);

    /// <summary>A sentence for each consumer that failed at its last attempt.</summary>
    public IReadOnlyList<string> Problems => standing.IsEmpty ? [] : [.. standing.Values];

    /// <param name="job">What it does, to begin a sentence: "Storing a scan".</param>
    public void Guard(string job, Action action)
    {
        try
        {
            action();
            Succeeded(job);
        }
        catch (Exception exception)
        {
            Failed(job, exception);
        }
    }

    public void Succeeded(string job) => standing.TryRemove(job, out _);

    public void Failed(string job, Exception exception)
    {
        Interlocked.Increment(ref count);
        string problem = $"{job} failed with {exception.GetType().Name}: {exception.Message.TrimEnd('.')}.";
        if (standing.TryAdd(job, problem))
        {
            LogFault(problem, exception.TargetSite?.DeclaringType?.FullName?.Split('+')[0]);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Problem} It was raised in {Place}. Scans go on.")]
    private partial void LogFault(string problem, string? place);
}
