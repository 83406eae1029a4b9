using System.Net;

namespace Reactors.OpcUa.Security;

/// <summary>The failed logins so far, and the last of them.</summary>
internal sealed record FailedLogins(long Count, IPAddress From, DateTimeOffset At);

/// <summary>
/// Slows the guessing of passwords. After a failure the next login from that address waits, right or wrong, and logins from it
/// take turns, so that neither many connections nor hanging up early is any help. No account is ever locked.
/// </summary>
internal sealed class LoginThrottle(TimeProvider time)
{
    public const int MaxWaiting = 8;

    private const int MaxAddresses = 1000;

    // It doubles with each failure. The longest is within a client's usual timeout, so that the right password still gets in.
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(15);

    private readonly Lock gate = new();
    private readonly Dictionary<IPAddress, Suspect> suspects = [];

    /// <summary>Null while there has been none.</summary>
    public FailedLogins? Failures { get; private set; }

    /// <summary>Runs a login when its turn has come. The login calls <see cref="Fail"/> if it fails.</summary>
    /// <returns>False, at once and without running it, if too many from that address are waiting.</returns>
    public async Task<bool> TryInTurnAsync(IPAddress address, Action login, CancellationToken cancel)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Suspect? suspect;
        Task? before = null;
        lock (gate)
        {
            if (suspects.TryGetValue(address, out suspect))
            {
                if (suspect.Waiting >= MaxWaiting && PauseLeft(suspect) > TimeSpan.Zero)
                {
                    return false;
                }

                suspect.Waiting++;
                before = suspect.LastTurn;
                suspect.LastTurn = done.Task;
            }
        }

        if (suspect is null)
        {
            login();
            return true;
        }

        try
        {
            await before!;
            await Task.Delay(PauseLeft(suspect), time, cancel);
            login();
            return true;
        }
        finally
        {
            lock (gate)
            {
                suspect.Waiting--;
            }

            done.SetResult();
        }
    }

    /// <returns>How many logins from that address have failed lately, with this one.</returns>
    public int Fail(IPAddress address)
    {
        lock (gate)
        {
            if (!suspects.TryGetValue(address, out var suspect))
            {
                if (suspects.Count >= MaxAddresses)
                {
                    suspects.Remove(suspects.MinBy(other => other.Value.LastFailure).Key);
                }

                suspects[address] = suspect = new();
            }
            else if (time.GetElapsedTime(suspect.LastFailure) > Memory)
            {
                suspect.Failures = 0;
            }

            suspect.LastFailure = time.GetTimestamp();
            Failures = new((Failures?.Count ?? 0) + 1, address, time.GetUtcNow());
            return ++suspect.Failures;
        }
    }

    private TimeSpan PauseLeft(Suspect suspect)
    {
        var pause = Math.Min(FirstPause.TotalSeconds * Math.Pow(2, suspect.Failures - 1), LongestPause.TotalSeconds);
        return TimeSpan.FromSeconds(Math.Max(pause - time.GetElapsedTime(suspect.LastFailure).TotalSeconds, 0));
    }

    /// <summary>An address from which a login has failed.</summary>
    private sealed class Suspect
    {
        public int Failures { get; set; }

        public long LastFailure { get; set; }

        public int Waiting { get; set; }

        public Task LastTurn { get; set; } = Task.CompletedTask;
    }
}
