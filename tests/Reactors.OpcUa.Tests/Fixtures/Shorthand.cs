using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Fixtures;

internal static class Shorthand
{
    /// <summary>For whatever should not time out, however busy the machine.</summary>
    public static TimeSpan Ample { get; } = TimeSpan.FromSeconds(90);

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static ClientOptions Unsecured(string endpoint) =>
        new(endpoint) { Policy = SecurityPolicy.None, Timeout = Ample, SessionTimeout = Ample };

    public static Task<ClientSession> OpenAsync(ClientOptions options) =>
        ClientSession.OpenAsync(options, TimeProvider.System, Cancel);

    /// <summary>A client of the first few of the <see cref="ServedTags"/>, after its first attempt to connect.</summary>
    public static async Task<TagClient> PollAsync(ClientOptions options, int tags = 3, TimeProvider? time = null)
    {
        var client = new TagClient(options, ServedTags.Ids.Take(tags).Select(id => TagAddress.Parse(id)), time ?? TimeProvider.System);
        await client.FirstAttempt;
        return client;
    }

    public static async Task<IReadOnlyList<double>> ValuesAsync(this TagClient client) =>
        [.. (await client.ReadAsync(Cancel)).Select(reading => reading.Value)];

    public static async Task<DataValue> ReadAsync(
        this ClientSession session, NodeId node, AttributeId what = AttributeId.Value) =>
        Assert.Single(await session.ReadAsync([new ReadValueId(node, what)], Cancel));

    public static Task<TResponse> CallAsync<TResponse>(this ClientSession session, IRequest<TResponse> request)
        where TResponse : IResponse => session.CallAsync(request, Cancel);

    public static ReadRequest ReadOf(params IEnumerable<NodeId> nodes) =>
        new(0, TimestampsToReturn.Both, [.. nodes.Select(node => new ReadValueId(node))]);

    /// <returns>The message.</returns>
    public static async Task<string> RefusedAsync(StatusCode expected, Task attempt) =>
        Matching(expected, await Assert.ThrowsAsync<OpcUaException>(() => attempt));

    /// <returns>The message.</returns>
    public static string Refused(StatusCode expected, Action attempt) =>
        Matching(expected, Assert.Throws<OpcUaException>(attempt));

    private static string Matching(StatusCode expected, OpcUaException error)
    {
        Assert.True(error.Status == expected, $"Expected {expected.Name}, but got {error.Status.Name}: {error.Message}");
        return error.Message;
    }
}
