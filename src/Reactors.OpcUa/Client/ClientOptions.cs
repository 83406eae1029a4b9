using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;

namespace Reactors.OpcUa.Client;

/// <param name="Endpoint">The address to dial, such as <c>opc.tcp://plc:4840</c>, whatever the server calls itself.</param>
internal sealed record ClientOptions(string Endpoint)
{
    /// <summary>Null takes the strongest on offer, but never <see cref="SecurityPolicy.None"/>.</summary>
    public SecurityPolicy? Policy { get; init; }

    /// <summary>Null means SignAndEncrypt if a policy is named, and otherwise the strongest on offer.</summary>
    public MessageSecurityMode? Mode { get; init; }

    /// <summary>Null is anonymous.</summary>
    public Login? Login { get; init; }

    /// <summary>Needed for any security, and to encrypt a password.</summary>
    public CertificateOptions? Certificates { get; init; }

    /// <summary>Lets a password cross the network readable, if the server takes it in no other way.</summary>
    public bool AllowClearTextPassword { get; init; }

    public string ApplicationName { get; init; } = "Reactors";

    /// <summary>The deadline of each request. When one passes, the link counts as dead.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long the server should keep a session that has gone quiet. Short, because PLCs have few.</summary>
    public TimeSpan SessionTimeout { get; init; } = TimeSpan.FromSeconds(30);

    public TimeSpan TokenLifetime { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The largest chunk, in bytes.</summary>
    public uint BufferSize { get; init; } = TransportLimits.DefaultBufferSize;
}

internal abstract record Login;

internal sealed record PasswordLogin(string User, string Password) : Login
{
    public override string ToString() => User;
}

/// <param name="CertificateFile">The user's certificate, as PEM or DER.</param>
/// <param name="KeyFile">Its private key, as PEM.</param>
internal sealed record CertificateLogin(string CertificateFile, string KeyFile) : Login;
