namespace Reactors.Testing.NodeOpcUa;

/// <param name="Name">Its browse name and, unless it has a <see cref="NumericId"/>, its string node id.</param>
/// <param name="Type">A built-in type: Double, Float, Int16, UInt32, Boolean, String and so on.</param>
public sealed record NodeTag(string Name, string Type = "Double", double Value = 0)
{
    public uint? NumericId { get; init; }

    public bool Writable { get; init; } = true;

    /// <summary>Declares the tag with a subtype of its own, as PLCs do.</summary>
    public bool VendorType { get; init; }

    /// <summary>An abstract data type to declare it with, such as Number. Its first value still has <see cref="Type"/>.</summary>
    public string? AbstractType { get; init; }

    /// <summary>Makes it an array of these.</summary>
    public double[]? Elements { get; init; }

    /// <summary>Its EURange, low and high. A value beyond that is refused.</summary>
    public double[]? Range { get; init; }
}

public sealed record NodePlantSettings(IReadOnlyList<NodeTag> Tags)
{
    public string Namespace { get; init; } = "urn:example:plant";

    /// <summary>Registered first, which moves the index of <see cref="Namespace"/> up from 2.</summary>
    public IReadOnlyList<string> NamespacesBefore { get; init; } = [];

    /// <summary>None, Basic256Sha256, Aes128_Sha256_RsaOaep, Aes256_Sha256_RsaPss.</summary>
    public IReadOnlyList<string> Policies { get; init; } = ["None"];

    /// <summary>None, Sign, SignAndEncrypt.</summary>
    public IReadOnlyList<string> Modes { get; init; } = ["None"];

    public bool AllowAnonymous { get; init; } = true;

    /// <summary>By user name.</summary>
    public Dictionary<string, string> Passwords { get; init; } = [];

    /// <summary>PEM files of the client applications that it trusts. Null trusts any.</summary>
    public IReadOnlyList<string>? Trust { get; init; }

    /// <summary>PEM files of the users who may log in by certificate.</summary>
    public IReadOnlyList<string> UserCertificates { get; init; } = [];

    /// <summary>The path of its endpoints, such as "/UA/Plant".</summary>
    public string Path { get; init; } = "";

    /// <summary>The host in its endpoint list. It listens on 127.0.0.1 regardless.</summary>
    public string AdvertisedHost { get; init; } = "127.0.0.1";

    /// <summary>Its limit for Read and Write; zero for none.</summary>
    public int MaxNodesPerCall { get; init; }

    /// <summary>Null: one with a 2048-bit key is made.</summary>
    public TestIdentity? Identity { get; init; }
}

/// <param name="Created">Since the server last started.</param>
public sealed record NodeSessionCount(int Open, int Created);

/// <summary>
/// A plant's server on node-opcua, with its tags in the folder Objects/Plant. Starting one takes some seconds of CPU,
/// so share it between tests; a restart keeps the process and is quicker.
/// </summary>
public sealed class NodePlant : IAsyncDisposable
{
    private readonly NodeProcess process = new("plant.js");
    private NodePlantSettings settings;

    private NodePlant(NodePlantSettings settings) =>
        this.settings = settings with { Identity = settings.Identity ?? TestIdentity.Create(process.Scratch.Root, "plant") };

    public int Port { get; private set; }

    public string Endpoint => $"opc.tcp://127.0.0.1:{Port}";

    /// <summary>The server's certificate, as PEM, for a client to trust.</summary>
    public string CertificateFile => settings.Identity!.CertificateFile;

    /// <summary>Skips the test if Node or node-opcua is missing.</summary>
    public static async Task<NodePlant> StartAsync(NodePlantSettings settings, int? port = null)
    {
        var plant = new NodePlant(settings);
        try
        {
            // The port is chosen late, so that little time passes before it is taken.
            await plant.StopAsync();
            plant.Port = port ?? Loopback.FreePort();
            await plant.RestartAsync();
            return plant;
        }
        catch
        {
            await plant.DisposeAsync();
            throw;
        }
    }

    /// <summary>Shuts the server down. <see cref="RestartAsync"/> brings it back.</summary>
    public Task StopAsync() => process.CallAsync("stop");

    /// <summary>
    /// Starts afresh on the same port, with tags at their first values, and with the same certificate unless one is
    /// given.
    /// </summary>
    public async Task RestartAsync(NodePlantSettings? changed = null)
    {
        settings = changed is null ? settings : changed with { Identity = changed.Identity ?? settings.Identity };
        await StopAsync();
        await process.CallAsync("start", new { settings, port = Port, scratch = process.Scratch.Root });
    }

    /// <summary>Adds a tag to the running server.</summary>
    public Task AddAsync(NodeTag tag) => process.CallAsync("add", tag);

    /// <param name="status">The name of a status code, such as "BadSensorFailure".</param>
    public Task SetAsync(string name, double value, string status = "Good") =>
        process.CallAsync("set", new { name, value, status });

    public Task<double> GetAsync(string name) => process.CallAsync<double>("get", new { name });

    public Task<double[]> ElementsAsync(string name) => process.CallAsync<double[]>("elements", new { name });

    /// <summary>Every value that clients have written to a tag, oldest first.</summary>
    public Task<double[]> WritesAsync(string name) => process.CallAsync<double[]>("writes", new { name });

    public Task<NodeSessionCount> SessionsAsync() => process.CallAsync<NodeSessionCount>("sessions");

    public ValueTask DisposeAsync() => process.DisposeAsync();
}
