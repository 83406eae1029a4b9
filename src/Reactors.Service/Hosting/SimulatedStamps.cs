using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Twin;

namespace Reactors.Service.Hosting;

/// <summary>Dates a host's results by its twin's time, so that an hour on a trend is an hour of the plant's at any speed.</summary>
internal static class SimulatedStamps
{
    /// <param name="origin">The date at which the simulated time is zero.</param>
    public static IServiceCollection AddSimulatedStamps(this IServiceCollection services, DateTimeOffset origin) =>
        services.AddSingleton(provider => new ScanStamps(
            provider.GetRequiredService<HistoryStore>(),
            new Calendar(origin, provider.GetRequiredService<ITwinControls>(), provider.GetRequiredService<TimeProvider>()),
            NullLogger<ScanStamps>.Instance));

    private sealed class Calendar(DateTimeOffset origin, ITwinControls twin, TimeProvider real) : TimeProvider
    {
        public override long TimestampFrequency => real.TimestampFrequency;

        public override long GetTimestamp() => real.GetTimestamp();

        public override DateTimeOffset GetUtcNow() => origin + twin.Elapsed;
    }
}
