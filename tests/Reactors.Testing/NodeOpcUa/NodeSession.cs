using System.Globalization;
using System.Text.Json;

namespace Reactors.Testing.NodeOpcUa;

/// <param name="Type">The name of a built-in type, such as "Double".</param>
/// <param name="Status">The name of a status code, such as "Good".</param>
public sealed record NodeValue(JsonElement Value, string Type, string Status, DateTimeOffset? SourceTimestamp)
{
    /// <summary>NaN if there is no value.</summary>
    public double Number => Value.ValueKind == JsonValueKind.Null ? double.NaN : double.Parse(Text, CultureInfo.InvariantCulture);

    public string Text => Value.ToString();
}

public sealed record NodeReference(string Name, string Node, string NodeClass);

/// <param name="Type">The built-in type in which the value is sent.</param>
public sealed record NodeSetting(string Node, double Value, string Type = "Double");

/// <param name="Renewals">Of the channel's token.</param>
/// <param name="Losses">Of the connection.</param>
public sealed record NodeChannelCounts(int Renewals, int Losses);

/// <summary>
/// A session of a <see cref="NodeClient"/>. Nodes are given as text: <c>nsu=urn:x;s=A</c>, <c>ns=2;i=7</c>, <c>i=85</c>.
/// </summary>
public sealed class NodeSession : IAsyncDisposable
{
    private readonly NodeProcess process;
    private readonly int connection;

    internal NodeSession(NodeProcess process, int connection) => (this.process, this.connection) = (process, connection);

    /// <summary>The children of a node, by default of Objects.</summary>
    public Task<NodeReference[]> BrowseAsync(string node = "i=85") => CallAsync<NodeReference[]>("browse", new { node });

    /// <summary>The node at a path from Objects, such as <c>/2:HTS/2:Hotspot</c>; null if there is none.</summary>
    public Task<string?> TranslateAsync(string path) => CallAsync<string?>("translate", new { path });

    public async Task<NodeValue> ReadAsync(string node, string attribute = "Value") => (await ReadAsync([node], attribute))[0];

    /// <summary>Reads in one request.</summary>
    public Task<NodeValue[]> ReadAsync(IEnumerable<string> nodes, string attribute = "Value") =>
        CallAsync<NodeValue[]>("read", new { nodes, attribute });

    /// <returns>The name of the status code.</returns>
    public async Task<string> WriteAsync(string node, double value, string type = "Double") =>
        (await WriteAsync([new(node, value, type)]))[0];

    /// <summary>Writes in one request.</summary>
    public Task<string[]> WriteAsync(IEnumerable<NodeSetting> writes) => CallAsync<string[]>("write", new { writes });

    public Task SubscribeAsync(params string[] nodes) => CallAsync<JsonElement>("subscribe", new { nodes });

    /// <param name="percent">A deadband, as a share of the node's EURange.</param>
    public Task WatchAsync(string node, double percent) => CallAsync<JsonElement>("subscribe", new { nodes = new[] { node }, percent });

    /// <summary>Raw values, in the pages in which they came. It follows continuation points to the end.</summary>
    public Task<NodeValue[][]> HistoryAsync(string node, DateTimeOffset start, DateTimeOffset end, int perCall = 0) =>
        CallAsync<NodeValue[][]>("history", new { node, start, end, perCall });

    /// <summary>Every notification so far for a node of <see cref="SubscribeAsync"/>, oldest first.</summary>
    public Task<NodeValue[]> ChangesAsync(string node) => CallAsync<NodeValue[]>("changes", new { node });

    /// <summary>Uses the services that the methods above leave out, on a variable, and tells how each went.</summary>
    public Task<Dictionary<string, string>> TourAsync(string node) => CallAsync<Dictionary<string, string>>("tour", new { node });

    public Task<NodeChannelCounts> CountsAsync() => CallAsync<NodeChannelCounts>("counts");

    public async ValueTask DisposeAsync() => await CallAsync<JsonElement>("disconnect");

    private Task<T> CallAsync<T>(string command, object? args = null) => process.CallAsync<T>(command, new { connection, args });
}
