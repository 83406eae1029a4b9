using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Security;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Influx;
using Reactors.Service.Page;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Web;

namespace Reactors.Service.Hosting;

/// <summary>A host's surroundings.</summary>
/// <param name="Log">Takes one line for each event.</param>
internal sealed record HostSettings(TextWriter Log, TimeProvider Time)
{
    /// <summary>Whether this host answers to systemd or to Windows' service manager. One host in a process may.</summary>
    public bool IsSupervised { get; init; }
}

/// <summary>
/// All that surrounds a source of results: the local store in the plant's data directory, the feed, and InfluxDB and the web
/// server if the plant has them. A process can hold several hosts, each with a data directory of its own.
/// </summary>
/// <remarks>
/// Its services are the <see cref="PlantSpec"/>, the <see cref="TimeProvider"/>, <see cref="ResultFeed"/>, <see cref="ScanStamps"/>,
/// <see cref="ScanStatistics"/>, <see cref="Diagnostics"/>, <see cref="HistoryStore"/> and <see cref="HistoryReader"/>.
/// </remarks>
internal sealed class PlantHost : IAsyncDisposable
{
    private readonly IHost host;

    /// <param name="addSource">
    /// Registers an <see cref="IScanSource"/>, and an <see cref="Tags.IVariableServer"/> if there is one.
    /// </param>
    /// <exception cref="BadInputException">The web server's settings are unsafe or wrong.</exception>
    public PlantHost(PlantSpec plant, HostSettings settings, Action<IServiceCollection> addSource)
    {
        // Empty builders: the plant file is the only configuration, and no stray variable or appsettings.json opens a port.
        if (plant.Web is { } web)
        {
            var builder = WebApplication.CreateEmptyBuilder(
                new() { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production });
            Configure(builder);
            builder.Services
                .AddSingleton<IWebRoutes, StatusRoutes>()
                .AddSingleton<IWebRoutes, PageFiles>()
                .AddSingleton<IWebRoutes, PageRoutes>();
            host = WebServer.Build(builder, web);
        }
        else
        {
            var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
            Configure(builder);
            host = builder.Build();
        }

        void Configure(IHostApplicationBuilder builder)
        {
            builder.Logging
                .AddProvider(new TextLog(settings.Log, settings.Time))
                .AddFilter("Microsoft", LogLevel.None)
                .AddFilter("Microsoft.AspNetCore.Server", LogLevel.Error);
            AddServices(builder.Services, plant, settings);
            addSource(builder.Services);
        }
    }

    public IServiceProvider Services => host.Services;

    /// <summary>Where the web server listens, once it has started; null without one.</summary>
    public Uri? WebAddress => host is WebApplication app ? WebServer.AddressOf(app) : null;

    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    /// <summary>Returns once every port is open. The source then begins.</summary>
    /// <exception cref="JobFailedException">A port or the data directory is in use.</exception>
    public async Task StartAsync(CancellationToken cancellation)
    {
        // First of all, so that a second service is refused for the directory, and before it has touched anything.
        Get<HistoryStore>();
        await (host is WebApplication app ? WebServer.StartAsync(app, cancellation) : host.StartAsync(cancellation));
    }

    /// <summary>
    /// Waits until the source ends or the token is cancelled, and stops in good order. Throws what the source threw.
    /// </summary>
    public async Task WaitForStopAsync(CancellationToken cancellation)
    {
        await host.WaitForShutdownAsync(cancellation);
        if (Get<ScanService>().ExecuteTask is { IsFaulted: true } failed)
        {
            await failed;
        }
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        // A start is short, and a stop that is asked for during it is as orderly as any other.
        await StartAsync(CancellationToken.None);
        await WaitForStopAsync(cancellation);
    }

    /// <summary>Stops the host first, if it is running.</summary>
    public async ValueTask DisposeAsync()
    {
        var lifetime = Get<IHostApplicationLifetime>();
        if (lifetime.ApplicationStarted.IsCancellationRequested && !lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await host.StopAsync();
        }

        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private static void AddServices(IServiceCollection services, PlantSpec plant, HostSettings settings)
    {
        services
            .AddSingleton(plant)
            .AddSingleton(settings.Time)
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddSingleton<HistoryStore>()
            .AddSingleton(provider => provider.GetRequiredService<HistoryStore>().Reader)
            .AddSingleton<Journal>()
            .AddSingleton<ConsumerFaults>()
            .AddSingleton<ResultFeed>()
            .AddSingleton<ScanStamps>()
            .AddSingleton<ScanStatistics>()
            .AddSingleton<LoginThrottle>()
            .AddSingleton<Diagnostics>()
            .AddSingleton<ScanService>()
            .AddHostedService(provider => provider.GetRequiredService<ScanService>())
            .Configure<HostOptions>(options => options.ServicesStopConcurrently = true);
        if (plant.Influx is not null)
        {
            services.AddSingleton<InfluxForwarder>();
        }

        if (settings.IsSupervised)
        {
            services.AddSingleton<Supervision>().AddWindowsService(options => options.ServiceName = "Reactors");
        }
    }

    // The caller's token stops the host, so it needs no hold on the process's signals.
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
