using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>
/// Reads and writes a fixed list of tags as numbers, and keeps itself connected in the background.
/// No call waits for a connection or throws for the lack of one: each tag then has a bad status, and <see cref="Status"/>
/// says why.
/// </summary>
internal sealed class TagClient : IAsyncDisposable
{
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(2);

    // Quick retries of a refused login lock accounts, and those of a refused session keep the PLC busy.
    private static readonly TimeSpan LongestRetryAfterRefusal = TimeSpan.FromSeconds(8);

    private readonly TagAddress[] ids;
    private readonly int[] everyTag;
    private readonly TimeProvider time;
    private readonly Action<ConnectionStatus>? onChange;
    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource firstAttempt = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task running;
    private volatile TagLink? link;
    private volatile ConnectionStatus status;
    private int connections;

    /// <summary>Starts to connect, and returns at once. Throws only if the address is malformed.</summary>
    /// <param name="onChange">Told when the connection comes or goes, or the reason for its absence changes.</param>
    public TagClient(
        ClientOptions options, IEnumerable<TagAddress> tags, TimeProvider time, Action<ConnectionStatus>? onChange = null)
    {
        var url = EndpointUrl.Parse(options.Endpoint);
        ids = [.. tags];
        everyTag = [.. Enumerable.Range(0, ids.Length)];
        (this.time, this.onChange) = (time, onChange);
        status = new(StatusCode.BadNotConnected, $"Connecting to {url}.");
        running = Task.Run(() => StayConnectedAsync(new(options, time), stopping.Token));
    }

    public ConnectionStatus Status => status;

    /// <summary>Completes when the first attempt to connect has ended, either way.</summary>
    public Task FirstAttempt => firstAttempt.Task;

    /// <summary>The type in which a tag is written; Null while that is not known.</summary>
    public BuiltInType TypeOf(int tag) => link?.TypeOf(tag) ?? BuiltInType.Null;

    /// <summary>Reads every tag, in the order of the list.</summary>
    public Task<TagReading[]> ReadAsync(CancellationToken cancel) => ReadAsync(everyTag, cancel);

    /// <summary>Reads the tags at some positions of the list.</summary>
    public Task<TagReading[]> ReadAsync(IReadOnlyList<int> tags, CancellationToken cancel) =>
        TryAsync(open => open.ReadAsync(tags, cancel), tags.Count, error => TagReading.Missing(error.Status));

    /// <summary>Writes each number in its tag's own type. One that does not fit is not sent, and gets BadOutOfRange.</summary>
    public Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancel) =>
        TryAsync(open => open.WriteAsync(writes, cancel), writes.Count, error => error.Status);

    /// <summary>Asks the server afresh about every tag.</summary>
    public Task<TagDescription[]> DescribeAsync(CancellationToken cancel) =>
        TryAsync(open => open.DescribeAsync(cancel), ids.Length, error => TagDescription.Missing(error.Status, error.Message));

    /// <summary>Closes the session.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running;
    }

    private static TimeSpan RetryDelay(int failures, StatusCode reason)
    {
        var refused = reason is StatusCode.BadUserAccessDenied or StatusCode.BadIdentityTokenRejected
            or StatusCode.BadIdentityTokenInvalid or StatusCode.BadTooManySessions;
        var longest = refused ? LongestRetryAfterRefusal : LongestRetry;
        var seconds = Math.Min(FirstRetry.TotalSeconds * Math.Pow(2, failures), longest.TotalSeconds);

        // Jitter, so that the clients of a restarted server do not all return at once.
        return TimeSpan.FromSeconds(seconds * (1 - (0.25 * Random.Shared.NextDouble())));
    }

    private async Task<T[]> TryAsync<T>(Func<TagLink, Task<T[]>> call, int count, Func<OpcUaException, T> fallback)
    {
        if (link is not { } open)
        {
            return [.. Enumerable.Repeat(fallback(new(StatusCode.BadNotConnected, status.Problem ?? "Not connected.")), count)];
        }

        try
        {
            return await call(open);
        }
        catch (OpcUaException error)
        {
            return [.. Enumerable.Repeat(fallback(error), count)];
        }
    }

    private async Task StayConnectedAsync(SessionOpener opener, CancellationToken stop)
    {
        for (var failures = 0; !stop.IsCancellationRequested; failures++)
        {
            var (started, before) = (time.GetTimestamp(), connections);
            await ConnectUntilLostAsync(opener, stop);

            // A link that drops as soon as it is made is still failing.
            if (connections > before && time.GetElapsedTime(started) > LongestRetry)
            {
                failures = 0;
            }

            var pause = RetryDelay(failures, status.Code);
            await Task.Delay(pause, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        status = status with { Code = StatusCode.BadNotConnected, Problem = "The connection is closed." };
        firstAttempt.TrySetResult();
    }

    private async Task ConnectUntilLostAsync(SessionOpener opener, CancellationToken stop)
    {
        ClientSession? session = null;
        try
        {
            session = await opener.OpenAsync(stop);
            await KeepAliveAsync(session, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            link = null;
        }
        catch (Exception error)
        {
            // Whatever a server has sent, this loop must go on: nothing else would reconnect.
            link = null;
            var code = (error as OpcUaException)?.Status ?? StatusCode.BadUnexpectedError;
            Report(status with { Code = code, Problem = error.Message });
        }

        if (session is not null)
        {
            await session.DisposeAsync();
        }
    }

    /// <summary>Runs on its own clock, so that a slow scan neither loses the session nor hides a dead link.</summary>
    private async Task KeepAliveAsync(ClientSession session, CancellationToken stop)
    {
        var tags = new TagLink(session, ids);
        var interval = session.Timeout / 4 < KeepAliveInterval ? session.Timeout / 4 : KeepAliveInterval;
        while (!session.Failure.IsCompleted)
        {
            var skew = await session.CheckAsync(stop) - time.GetUtcNow();
            await tags.RefreshAsync(stop);
            if (link is null)
            {
                connections++;
                link = tags;
            }

            Report(new(StatusCode.Good, null) { Reconnects = connections - 1, ClockSkew = skew, Security = session.Security });
            await ((Task)session.Failure.WaitAsync(interval, time, stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        throw await session.Failure;
    }

    private void Report(ConnectionStatus next)
    {
        var changed = next.Problem != status.Problem;
        status = next;
        if (changed)
        {
            onChange?.Invoke(next);
        }

        firstAttempt.TrySetResult();
    }
}
