using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;

namespace Reactors.Service.ScanLoop;

/// <summary>Tells systemd that the service is ready, and feeds its watchdog only for as long as scans keep coming.</summary>
internal sealed class Supervision(Diagnostics diagnostics, TimeProvider time)
{
    private readonly SystemdNotifier notifier = new();

    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!notifier.IsEnabled)
        {
            return;
        }

        // On its own timer, so that the scan may be slower than the watchdog.
        string? watchdog = Environment.GetEnvironmentVariable("WATCHDOG_USEC");
        var interval = long.TryParse(watchdog, CultureInfo.InvariantCulture, out long microseconds)
            ? TimeSpan.FromMicroseconds(Math.Max(10_000, microseconds / 4))
            : Timeout.InfiniteTimeSpan;
        Notify(ServiceState.Ready);
        while (!cancellation.IsCancellationRequested)
        {
            if (diagnostics.Live is not null)
            {
                Notify(new("WATCHDOG=1"));
            }

            await Task.Delay(interval, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Notify(ServiceState.Stopping);
    }

    private void Notify(ServiceState state)
    {
        try
        {
            notifier.Notify(state);
        }
        catch (System.Net.Sockets.SocketException)
        {
            // systemd is restarting itself. It gets the next message.
        }
    }
}
