namespace Reactors.Testing.NodeOpcUa;

public sealed record NodeClientSettings
{
    /// <summary>None, Basic256Sha256, Aes128_Sha256_RsaOaep or Aes256_Sha256_RsaPss.</summary>
    public string Policy { get; init; } = "None";

    /// <summary>None, Sign or SignAndEncrypt.</summary>
    public string Mode { get; init; } = "None";

    public string? User { get; init; }

    public string? Password { get; init; }

    public TestIdentity? UserCertificate { get; init; }

    /// <summary>Null: <see cref="NodeClient.Identity"/>.</summary>
    public TestIdentity? Identity { get; init; }

    /// <summary>PEM files of the servers that it trusts. Null trusts any.</summary>
    public IReadOnlyList<string>? Trust { get; init; }

    public int TokenLifetimeMs { get; init; } = 600_000;

    public int BufferSize { get; init; } = 65_535;

    /// <summary>Whether it comes back after losing its connection.</summary>
    public bool Reconnects { get; init; }
}

/// <summary>
/// A client on node-opcua. Starting one takes some seconds of CPU, so share it; it holds any number of sessions.
/// </summary>
public sealed class NodeClient : IAsyncDisposable
{
    private readonly NodeProcess process = new("client.js");

    private NodeClient() => Identity = TestIdentity.Create(process.Scratch.Root, "client");

    /// <summary>Its certificate, for a server to trust.</summary>
    public TestIdentity Identity { get; }

    /// <summary>Skips the test if Node or node-opcua is missing.</summary>
    public static NodeClient Start() => new();

    /// <exception cref="NodeOpcUaException">Either side refused the other.</exception>
    public async Task<NodeSession> ConnectAsync(string endpoint, NodeClientSettings? settings = null)
    {
        settings = (settings ?? new()) with { Identity = settings?.Identity ?? Identity };
        return new(process, await process.CallAsync<int>("connect", new { endpoint, settings, scratch = process.Scratch.Root }));
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();
}
