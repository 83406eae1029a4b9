using System.Collections.Concurrent;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>
/// A list of tags as found in one session. Nothing here outlives it: the next may have other indexes and types.
/// </summary>
internal sealed class TagLink(ClientSession session, IReadOnlyList<TagAddress> ids)
{
    private readonly TagInspector inspector = new(session);

    // The tags of abstract type whose server has refused the widest type: it takes only that of the present value.
    private readonly ConcurrentDictionary<int, bool> narrowed = new();
    private IReadOnlyList<string> namespaces = [];
    private volatile TagDescription[] tags = [];
    private volatile bool outdated = true;

    /// <summary>The type in which a tag is written.</summary>
    public BuiltInType TypeOf(int tag) => narrowed.ContainsKey(tag) ? tags[tag].Type : tags[tag].WriteType;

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
        var values = new Queue<DataValue>(await session.ReadAsync(asked.Where(IsScalar).Select(tag => tag.Target), cancel));
        Notice(values.Select(value => value.Status));
        return [.. asked.Select(tag => TagReading.Of(IsScalar(tag) ? tag.ValueIn(values.Dequeue()) : DataValue.Missing(WhyNoNumber(tag))))];
    }

    public async Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancel)
    {
        var known = tags;
        var converted = writes.Select(write => Convert(known[write.Tag], narrowed.ContainsKey(write.Tag), write.Value)).ToArray();
        var sent = writes.Zip(converted, (write, it) => (known[write.Tag].Target, it.Value)).Where((_, i) => converted[i].Status.IsGood);
        var answers = new Queue<StatusCode>(await session.WriteAsync(sent, cancel));
        Notice(answers);
        StatusCode[] results = [.. converted.Select(write => write.Status.IsGood ? answers.Dequeue() : write.Status)];

        var mustRepeat = false;
        foreach (var (write, result) in writes.Zip(results))
        {
            var isTooWide = result.Code == StatusCode.BadTypeMismatch && known[write.Tag].WidestType is not null;
            mustRepeat |= isTooWide && narrowed.TryAdd(write.Tag, true);
        }

        // All are sent again, since their order matters.
        return mustRepeat ? await WriteAsync(writes, cancel) : results;
    }

    private static bool IsScalar(TagDescription tag) => tag is { Exists: true, IsArray: false };

    private static StatusCode WhyNoNumber(TagDescription tag) => tag.Exists ? StatusCode.BadTypeMismatch : tag.Value.Status;

    private static (StatusCode Status, Variant Value) Convert(TagDescription tag, bool isNarrowed, double number)
    {
        if (!tag.IsNumber || tag.IgnoresIndex)
        {
            return (tag.IsNumber ? StatusCode.BadWriteNotSupported : WhyNoNumber(tag), default);
        }

        if (Variant.FromNumber(number, isNarrowed ? tag.Type : tag.WriteType) is not { } value)
        {
            return (StatusCode.BadOutOfRange, default);
        }

        // Nobody chose the type of a last value, so a number is not rounded to it.
        var isRounded = value.Type is not (BuiltInType.Float or BuiltInType.Double) && value.ToNumber() != number;
        if (isNarrowed && isRounded && tag.WidestType == BuiltInType.Double)
        {
            return (StatusCode.BadTypeMismatch, default);
        }

        return (StatusCode.Good, tag.Index is null ? value : value with { Value = new[] { value.Value } });
    }

    /// <summary>A download to a PLC can move or retype a tag under a live session.</summary>
    private void Notice(IEnumerable<StatusCode> results)
    {
        if (results.Any(status =>
            status.Code is StatusCode.BadNodeIdUnknown or StatusCode.BadTypeMismatch or StatusCode.BadIndexRangeNoData))
        {
            outdated = true;
        }
    }
}
