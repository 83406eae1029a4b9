using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Security;

namespace Reactors.OpcUa.Server;

/// <param name="Endpoint">Where to listen. Port 0 takes a free one; the host 0.0.0.0 or [::] means every interface.</param>
internal sealed record ServerOptions(string Endpoint)
{
    public string ApplicationName { get; init; } = "Reactors";

    /// <summary>One endpoint is offered for each.</summary>
    public IReadOnlyList<ChannelSecurity> Security { get; init; } = [ChannelSecurity.None];

    /// <summary>Needed for any security, and for any user.</summary>
    public CertificateOptions? Certificates { get; init; }

    public IReadOnlyList<ServerUser> Users { get; init; } = [];

    /// <summary>Whether clients may read without a login. Null: only if there are no users.</summary>
    public bool? AllowAnonymous { get; init; }

    /// <summary>Lets anonymous clients write. It has no effect on a server that listens beyond loopback.</summary>
    public bool AnonymousWritesOnLoopback { get; init; }

    /// <summary>The opt-out: listen beyond loopback even without security, or without a login.</summary>
    public bool AllowInsecure { get; init; }

    public ServerLimits Limits { get; init; } = new();

    /// <summary>Told, in plain words, of each client that is refused or dropped; at most a few times a second.</summary>
    public Action<string>? OnWarning { get; init; }
}

/// <summary>A user, who logs in with a password or a certificate.</summary>
internal sealed record ServerUser(string Name)
{
    public string? Password { get; init; }

    /// <summary>The user's certificate, as PEM or DER.</summary>
    public string? CertificateFile { get; init; }

    public bool CanWrite { get; init; }

    public override string ToString() => Name;
}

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

    public int MaxContinuationPoints { get; init; } = 16;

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
            MaxNotifications = (int)Math.Clamp(room / Notification, 1, MaxNotifications),
        };
    }
}
