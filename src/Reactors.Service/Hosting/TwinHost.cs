using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Channel;
using Reactors.Plant.Description;
using Reactors.Plant.Simulation;
using Reactors.Service.ScanLoop;
using Reactors.Service.Twin;

namespace Reactors.Service.Hosting;

/// <summary>
/// Hosts a twin beside a soft sensor of the same plant file, and takes nothing of the sensor's: not its data directory, not its
/// ports, and not its InfluxDB, where simulated data would pass for the plant's.
/// </summary>
internal static class TwinHost
{
    public const string Loopback = "127.0.0.1";

    private const string Unsecured = "None";
    private const long MaxHistorySize = 256L << 20;

    public static PlantHost Create(PlantSpec plant, Simulator simulator, TwinOptions options, HostSettings settings)
    {
        var hosted = Temporary(plant, options.Folder) with { Web = options.Web };

        // Clients trust a certificate once, so that alone outlives the run, in a folder of its own in the plant's data directory.
        var served = options with { Server = options.Server with { IsTwin = true } };
        return new(hosted, settings, services => services
            .AddSingleton(provider =>
                new LiveTwin(plant, simulator, served, settings.Time, provider.GetRequiredService<ILogger<LiveTwin>>()))
            .AddSingleton<ITwinControls>(provider => provider.GetRequiredService<LiveTwin>())
            .AddSingleton(provider => provider.GetRequiredService<LiveTwin>().Server)
            .AddSimulatedStamps(options.Origin ?? settings.Time.GetUtcNow() - simulator.Time)
            .AddSingleton<IScanSource, TwinSource>());
    }

    /// <summary>The plant with a small history in a temporary folder, and no InfluxDB.</summary>
    public static PlantSpec Temporary(PlantSpec plant, string folder) =>
        plant with { Influx = null, DataDirectory = folder, History = plant.History with { MaxSize = MaxHistorySize } };

    /// <summary>Where the plant file's sensor looks for its plant, but on this machine; or at an address that the user gave.</summary>
    /// <remarks>Open to anyone on loopback. Beyond it, the <c>server</c> section gives its security and its users.</remarks>
    public static ServerSettings ServerAt(EndpointUrl? listen, PlantSpec plant)
    {
        var endpoint = EndpointUrl.Parse(plant.OpcUa?.Endpoint ?? $"opc.tcp://{Loopback}");
        var url = listen ?? (endpoint.IsLoopback ? endpoint : endpoint with { Host = Loopback });
        var settings = (plant.Server ?? new("")) with { Url = url.ToString() };

        // A certificate is made only if the file's sensor or server asks for security. No policy stands for all of them.
        bool isPlain = plant is { Server: null, OpcUa: null or { Security: Unsecured } };
        return url.IsLoopback ? settings with { Users = [], Mode = null, Security = isPlain ? [Unsecured] : [] } : settings;
    }

    /// <summary>The page of a twin: on loopback, at the port after the sensor's.</summary>
    public static WebSettings? PageBeside(WebSettings? sensor) =>
        sensor is null ? null : PageAt(sensor.Url.Port is >= IPEndPoint.MaxPort or 0 ? 0 : sensor.Url.Port + 1);

    /// <summary>A page on loopback, at any port if this one is busy.</summary>
    public static WebSettings PageAt(int port) => new(new($"http://{Loopback}:{PortIfFree(port)}"));

    /// <returns>The port, or 0, which asks for any.</returns>
    public static int PortIfFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return port;
        }
        catch (SocketException)
        {
            return 0;
        }
    }
}
