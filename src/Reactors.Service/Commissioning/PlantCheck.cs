using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Reactors.OpcUa.Channel;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;
using Reactors.Service.Tags.OpcUa;
using Reactors.Service.Web;

namespace Reactors.Service.Commissioning;

/// <summary>
/// All that <c>reactors check</c> finds: whatever would keep <c>run</c> from its job. It is safe beside a running service.
/// </summary>
internal sealed record PlantCheck(IReadOnlyList<CheckedTag> Tags, IReadOnlyList<Finding> Findings)
{
    public static async Task<PlantCheck> RunAsync(PlantSpec plant, TimeProvider time, CancellationToken cancellation)
    {
        var (directory, isRunning) = CheckDirectory(plant.DataDirectory);
        var link = new LinkCheck(plant, time);
        var influx = Finding.Of(() => InfluxCheck.RunAsync(plant, time, cancellation));
        List<Finding> findings = [.. await Finding.Of(() => link.RunAsync(cancellation))];
        if (link.Tags.Count > 0)
        {
            findings.AddRange(TrialScan.Run(plant, link.Tags, time.GetUtcNow()));
        }

        findings.AddRange(CheckSignals(plant.Outputs));
        findings.AddRange(await influx);
        findings.Add(directory);
        findings.AddRange(await Finding.Of(() => Task.FromResult(CheckWeb(plant.Web, isRunning))));
        findings.AddRange(await Finding.Of(() => CheckServerAsync(plant, isRunning, time)));
        return new(link.Tags, findings);
    }

    private static (Finding, bool IsRunning) CheckDirectory(string directory)
    {
        try
        {
            using var held = DataDirectoryLock.TryTake(directory);
            return held is null
                ? (Finding.Note($"A service is running on the data directory {directory}, so its ports were not tried."), true)
                : (Finding.Fine($"The data directory {directory} can be written."), false);
        }
        catch (JobFailedException exception)
        {
            return (Finding.Problem(exception.Message), false);
        }
    }

    private static IEnumerable<Finding> CheckSignals(IReadOnlyList<Tag> outputs) =>
        from variable in new[] { SensorVariables.Status, SensorVariables.Heartbeat }
        where outputs.Count > 0 && outputs.All(tag => tag.Variable != variable)
        select Finding.Note($"No output is {variable}. Add it: output tags keep their last value when predictions stop.");

    private static IEnumerable<Finding> CheckWeb(WebSettings? settings, bool isRunning)
    {
        if (settings is null)
        {
            return [];
        }

        foreach (var address in WebServer.Validate(settings))
        {
            try
            {
                using var listener = new TcpListener(address, isRunning ? 0 : settings.Url.Port);
                listener.Start();
            }
            catch (SocketException exception)
            {
                throw WebServer.CannotListen(settings, exception);
            }
        }

        return [Finding.Fine($"The page can be served at {settings.Url}.")];
    }

    private static async Task<IEnumerable<Finding>> CheckServerAsync(PlantSpec plant, bool isRunning, TimeProvider time)
    {
        if (plant.Server is not { } settings)
        {
            return [];
        }

        var trial = isRunning && EndpointUrl.TryParse(settings.Url) is { } url
            ? settings with { Url = $"{url with { Port = 0 }}" }
            : settings;
        await using var server = new OpcUaVariableServer(plant, trial, [], onWrite: null, time, NullLogger.Instance);
        return [Finding.Fine($"The variables can be served at {settings.Url}.")];
    }
}
