using Reactors.OpcUa.Channel;

namespace Reactors.OpcUa.Server.Limits;

/// <summary>What clients may ask of a server. The limits of the decoder are in <see cref="Binary.EncodingLimits"/>.</summary>
internal sealed record ServerLimits
{
    /// <summary>The largest chunk, in bytes.</summary>
    public uint BufferSize { get; init; } = TransportLimits.DefaultBufferSize;

    /// <summary>Bytes in a request.</summary>
    public uint MaxMessageSize { get; init; } = 1 << 20;

    public int MaxConnections { get; init; } = 64;

    public int MaxSessions { get; init; } = 50;

    public int MaxSubscriptionsPerSession { get; init; } = 20;

    public int MaxMonitoredItemsPerSession { get; init; } = 5000;

    /// <summary>Values that all of a session's monitored items may queue, beyond one each.</summary>
    public int MaxQueuedValuesPerSession { get; init; } = 50_000;

    /// <summary>Nodes or items in one request.</summary>
    public int MaxOperations { get; init; } = 5000;

    /// <summary>Nodes in one Browse or paths in one translation, each of which can have many results.</summary>
    public int MaxBrowseOperations { get; init; } = 500;

    /// <summary>References for one node in one response.</summary>
    public int MaxReferences { get; init; } = 250;

    /// <summary>Changed values in one Publish response.</summary>
    public int MaxNotifications { get; init; } = 5000;

    /// <summary>Of Browse, in one session.</summary>
    public int MaxContinuationPoints { get; init; } = 16;

    /// <summary>Nodes in one HistoryRead, and so also its continuation points in one session.</summary>
    public int MaxHistoryOperations { get; init; } = 1000;

    /// <summary>Values in one response to HistoryRead, which its nodes share.</summary>
    public int MaxHistoryValues { get; init; } = 10_000;

    /// <summary>How long a client may take to open its channel, or to accept a response.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(15);

    public TimeSpan MaxSessionTimeout { get; init; } = TimeSpan.FromMinutes(10);

    public TimeSpan MaxTokenLifetime { get; init; } = TimeSpan.FromHours(1);

    /// <summary>These limits, with pages and notifications few enough for a client that takes only small responses.</summary>
    public ServerLimits Within(uint maxResponseSize)
    {
        // Generous sizes in bytes: a reference with long names, and a number with its status and both timestamps.
        const int Envelope = 1024, Reference = 200, Notification = 40;
        var room = (long)maxResponseSize - Envelope;
        return this with
        {
            MaxReferences = (int)Math.Clamp(room / Reference, 1, MaxReferences),
            MaxHistoryValues = (int)Math.Clamp(room / Notification, 1, MaxHistoryValues),
            MaxNotifications = (int)Math.Clamp(room / Notification, 1, MaxNotifications),
        };
    }
}
