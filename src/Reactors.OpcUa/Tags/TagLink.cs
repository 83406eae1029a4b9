using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>
/// A list of tags as found in one session. Nothing here outlives it: the next may have other indexes and types.
/// </summary>
internal sealed class TagLink(ClientSession session, IReadOnlyList<ExpandedNodeId> ids)
{
    private readonly TagInspector inspector = new(session);
    private IReadOnlyList<string> namespaces = [];
    private volatile TagDescription[] tags = [];
    private volatile bool outdated = true;

    public IReadOnlyList<TagDescription> Tags => tags;

    public Task<TagDescription[]> DescribeAsync(CancellationToken cancel) => inspector.DescribeAsync(ids, cancel);

    /// <summary>Looks the tags up if any is missing or has changed: a server may take sessions before its tags exist.</summary>
    public async Task RefreshAsync(CancellationToken cancel)
    {
        if (outdated || !tags.All(tag => tag.Exists) || !namespaces.SequenceEqual(session.Namespaces))
        {
            (outdated, namespaces) = (false, session.Namespaces);
            tags = await DescribeAsync(cancel);
        }
    }

    public async Task<TagReading[]> ReadAsync(IReadOnlyList<int> which, CancellationToken cancel)
    {
        var known = tags;
        var asked = which.Select(i => known[i]).ToArray();
        var values =
            new Queue<DataValue>(await session.ReadAsync(asked.Where(IsScalar).Select(tag => new ReadValueId(tag.Node)), cancel));
        Notice(values.Select(value => value.Status));
        return [.. asked.Select(tag => IsScalar(tag) ? TagReading.Of(values.Dequeue()) : TagReading.Missing(WhyNoNumber(tag)))];
    }

    public async Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancel)
    {
        var known = tags;
        var converted = writes.Select(write => Convert(known[write.Tag], write.Value)).ToArray();
        var sent = converted.Where(write => write.Status.IsGood).Select(write => (write.Node, write.Value));
        var results = new Queue<StatusCode>(await session.WriteAsync(sent, cancel));
        Notice(results);
        return [.. converted.Select(write => write.Status.IsGood ? results.Dequeue() : write.Status)];
    }

    private static bool IsScalar(TagDescription tag) => tag is { Exists: true, IsArray: false };

    private static StatusCode WhyNoNumber(TagDescription tag) => tag.Exists ? StatusCode.BadTypeMismatch : tag.Value.Status;

    private static (StatusCode Status, NodeId Node, Variant Value) Convert(TagDescription tag, double number)
    {
        if (!tag.IsNumber)
        {
            return (WhyNoNumber(tag), tag.Node, default);
        }

        var value = Variant.FromNumber(number, tag.Type);
        return (value is null ? StatusCode.BadOutOfRange : StatusCode.Good, tag.Node, value.GetValueOrDefault());
    }

    /// <summary>A download to a PLC can move or retype a tag under a live session.</summary>
    private void Notice(IEnumerable<StatusCode> results)
    {
        if (results.Any(status => status.Code is StatusCode.BadNodeIdUnknown or StatusCode.BadTypeMismatch))
        {
            outdated = true;
        }
    }
}
