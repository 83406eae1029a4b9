using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Limits;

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

    /// <summary>Shared with the application's other logins; null for one of the server's own.</summary>
    public LoginThrottle? Logins { get; init; }

    public ServerLimits Limits { get; init; } = new();

    /// <summary>Told, in plain words, of each client that is refused or dropped; at most a few times a second.</summary>
    public Action<string>? OnWarning { get; init; }
}

/// <summary>A user, who logs in with a password or a certificate.</summary>
internal sealed record ServerUser(string Name)
{
    public string? Password { get; init; }

    /// <summary>For a stand-in for another server's user. It has effect only where anonymous clients may write anyway.</summary>
    public bool TakesAnyPassword { get; init; }

    public bool HasPassword => Password is not null || TakesAnyPassword;

    /// <summary>The user's certificate, as PEM or DER.</summary>
    public string? CertificateFile { get; init; }

    public bool IsAnonymous => !HasPassword && CertificateFile is null;

    public bool CanWrite { get; init; }

    public override string ToString() => Name;
}
