using System.Globalization;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

/// <summary>The stored times are those of the examples in OPC 10000-11, "Bounding Values and time domain".</summary>
public sealed class HistoryTests
{
    private static readonly NodeId Stored = new(1, "Stored"), Plain = new(1, "Plain"), Broken = new(1, "Broken");
    private static readonly DateTimeOffset[] Times = [.. "5:00 5:02 5:03 5:05 5:06".Split(' ').Select(At)];

    private readonly AddressSpace space = new();

    public HistoryTests()
    {
        space.AddVariable(space.Objects, new(Stored, "Stored") { History = Past });
        space.AddVariable(space.Objects, new(Plain, "Plain"));
        space.AddVariable(
            space.Objects, new(Broken, "Broken") { History = (_, _, _) => throw new OpcUaException(StatusCode.BadDataUnavailable) });
    }

    /// <summary>A time in brackets is a bound that was not found.</summary>
    [Theory]
    [InlineData("5:00", "5:05", 0, "5:00 5:02 5:03 5:05", "5:00 5:02 5:03")]
    [InlineData("5:01", "5:04", 0, "5:00 5:02 5:03 5:05", "5:02 5:03")]
    [InlineData("5:05", "5:00", 0, "5:05 5:03 5:02 5:00", "5:05 5:03 5:02")]
    [InlineData("5:04", "5:01", 0, "5:05 5:03 5:02 5:00", "5:03 5:02")]
    [InlineData("4:59", "5:05", 0, "(4:59) 5:00 5:02 5:03 5:05", "5:00 5:02 5:03")]
    [InlineData("5:01", "5:07", 0, "5:00 5:02 5:03 5:05 5:06 (5:07)", "5:02 5:03 5:05 5:06")]
    [InlineData("5:00", "", 3, "5:00 5:02 5:03", "5:00 5:02 5:03")]
    [InlineData("5:00", "", 6, "5:00 5:02 5:03 5:05 5:06 (5:06:01)", "5:00 5:02 5:03 5:05 5:06")]
    [InlineData("5:07", "", 6, "5:06 (5:06:01)", "")]
    [InlineData("", "5:06", 3, "5:06 5:05 5:03", "5:06 5:05 5:03")]
    [InlineData("", "5:06", 6, "5:06 5:05 5:03 5:02 5:00 (4:59:59)", "5:06 5:05 5:03 5:02 5:00")]
    [InlineData("", "4:48", 6, "5:00 (4:59:59)", "")]
    [InlineData("4:48", "4:48", 0, "(4:48) 5:00", "")]
    [InlineData("5:00", "5:00", 0, "5:00 5:02", "5:00")]
    [InlineData("5:01", "5:01", 0, "5:00 5:02", "")]
    public void The_values_are_those_of_the_specification_however_small_the_pages(
        string start, string end, uint number, string withBounds, string without)
    {
        foreach (var pageSize in (int[])[1, 2, 3, 100])
        {
            var service = new HistoryService(space, new ServerLimits { MaxHistoryValues = pageSize + 1 });

            Assert.Equal(withBounds, string.Join(' ', Pages(service, new(false, At(start), At(end), number, ReturnBounds: true))));
            Assert.Equal(without, string.Join(' ', Pages(service, new(false, At(start), At(end), number, ReturnBounds: false))));
        }
    }

    [Fact]
    public void With_both_times_the_number_is_the_size_of_a_page() => Assert.Equal(
        ["(4:59) 5:00 5:02", "5:03 5:05"], Pages(new(space, new()), new(false, At("4:59"), At("5:05"), 3, ReturnBounds: true)));

    [Fact]
    public void A_continuation_point_serves_once_for_its_own_node_and_not_after_its_release()
    {
        var service = new HistoryService(space, new());
        var details = new ReadRawModifiedDetails(false, At("5:00"), At("6:00"), 1, false);
        byte[][] points = [.. Enumerable.Range(0, 3).Select(_ => Read(service, details, Stored).ContinuationPoint)];

        Assert.Equal(StatusCode.Good, Read(service, details, Stored, points[0]).StatusCode);
        Assert.True(Read(service, details, Stored, points[1], release: true) is (StatusCode.Good, [], { IsNull: true }));

        Assert.All(
            new[] { Stored, Stored, Plain }.Zip(points, (node, point) => Read(service, details, node, point)),
            result => Assert.Equal(StatusCode.BadContinuationPointInvalid, result.StatusCode));
    }

    [Fact]
    public void What_cannot_be_read_is_one_nodes_fault()
    {
        var service = new HistoryService(space, new());
        var details = new ReadRawModifiedDetails(false, At("5:00"), At("6:00"), 0, false);

        Assert.Equal(StatusCode.BadNodeIdUnknown, Read(service, details, new(1, "Absent")).StatusCode);
        Assert.Equal(StatusCode.BadHistoryOperationUnsupported, Read(service, details, Plain).StatusCode);
        Assert.Equal(StatusCode.BadHistoryOperationUnsupported, Read(service, details with { IsReadModified = true }, Stored).StatusCode);
        Assert.Equal(StatusCode.BadHistoryOperationInvalid, Read(service, details with { EndTime = default }, Stored).StatusCode);
        Assert.Equal(StatusCode.BadDataUnavailable, Read(service, details, Broken).StatusCode);
        Assert.Equal(StatusCode.GoodNoData, Read(service, details with { StartTime = At("5:30") }, Stored).StatusCode);
    }

    private static DateTimeOffset At(string time) =>
        time.Length == 0 ? default : DateTimeOffset.UnixEpoch + TimeSpan.Parse(time, CultureInfo.InvariantCulture);

    private static IReadOnlyList<DataValue> Past(DateTimeOffset from, DateTimeOffset to, int count) =>
    [
        .. (from <= to ? Times.Where(time => time >= from && time <= to) : Times.Where(time => time <= from && time >= to).Reverse())
            .Take(count)
            .Select(time => new DataValue(1.0, SourceTimestamp: time)),
    ];

    private static HistoryReadResult Read(
        HistoryService service, ReadRawModifiedDetails details, NodeId node, byte[]? point = null, bool release = false) =>
        service.Read(new(Structures.Wrap(details), TimestampsToReturn.Source, release, [new(node, "", default, point ?? [])]), Cancel)
            .Results[0];

    private static IEnumerable<string> Pages(HistoryService service, ReadRawModifiedDetails details)
    {
        HistoryReadResult? page = null;
        while (page is not { ContinuationPoint: [] })
        {
            page = Read(service, details, Stored, page?.ContinuationPoint);
            yield return string.Join(' ', ((HistoryData)Structures.Unwrap(page.HistoryData)!).DataValues.Select(Text));
        }

        static string Text(DataValue value)
        {
            var time = value.SourceTimestamp!.Value;
            var text = time.ToString(time.Second == 0 ? "H:mm" : "H:mm:ss", CultureInfo.InvariantCulture);
            return value.Status == StatusCode.BadBoundNotFound ? $"({text})" : text;
        }
    }
}
