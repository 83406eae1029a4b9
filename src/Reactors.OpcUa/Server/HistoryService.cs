using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>HistoryRead of raw values for one session, with its continuation points. Its calls come one at a time.</summary>
internal sealed class HistoryService(AddressSpace space, ServerLimits limits)
{
    // What a node's result takes beside its values is about the size of one.
    private const int Overhead = 1;

    private readonly ContinuationPoints<Continuation> continuations = new(limits.MaxHistoryOperations);

    public HistoryReadResponse Read(HistoryReadRequest request, CancellationToken cancel)
    {
        AttributeReader.Demand(request.TimestampsToReturn);
        if (request.TimestampsToReturn == TimestampsToReturn.Neither && !request.ReleaseContinuationPoints)
        {
            throw new OpcUaException(StatusCode.BadTimestampsToReturnInvalid);
        }

        continuations.BeginRequest();
        var share = Math.Max(1, (limits.MaxHistoryValues / Math.Max(1, request.NodesToRead.Length)) - Overhead);
        return new(Operations.Map(request.NodesToRead, limits.MaxHistoryOperations, ReadOne), []);

        HistoryReadResult ReadOne(HistoryReadValueId item)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                var place = item.ContinuationPoint.Length > 0 ? Resume(item) : null;
                return request.ReleaseContinuationPoints ? Empty(StatusCode.Good) : Page(place ?? Begin(item, request), share);
            }
            catch (OpcUaException error)
            {
                return Empty(error.Status);
            }
        }
    }

    private static HistoryReadResult Empty(StatusCode status) => new(status, [], ExtensionObject.Null);

    private Continuation Resume(HistoryReadValueId item) =>
        continuations.Take(item.ContinuationPoint) is { } place && place.Variable.Id == item.NodeId
            ? place
            : throw new OpcUaException(StatusCode.BadContinuationPointInvalid);

    private Continuation Begin(HistoryReadValueId item, HistoryReadRequest request)
    {
        var target = new AttributeReader(space, new(item.NodeId, AttributeId.Value, item.IndexRange, item.DataEncoding));
        if (target.Status is not (StatusCode.Good or StatusCode.BadAttributeIdInvalid))
        {
            throw new OpcUaException(target.Status);
        }

        var details = Structures.Unwrap(request.HistoryReadDetails) as ReadRawModifiedDetails;
        if (target.Variable is not { History: not null } variable || details is not { IsReadModified: false })
        {
            throw new OpcUaException(
                request.HistoryReadDetails.IsNull ? StatusCode.BadHistoryOperationInvalid : StatusCode.BadHistoryOperationUnsupported);
        }

        var query = RawQuery.Of(details) ?? throw new OpcUaException(StatusCode.BadHistoryOperationInvalid);
        return item.IndexRange.Length == 0
            ? new(variable, query, request.TimestampsToReturn)
            : throw new OpcUaException(StatusCode.BadIndexRangeNoData);
    }

    private HistoryReadResult Page(Continuation place, int limit)
    {
        var (values, rest) = place.Query.Read(place.Variable.History!, limit);
        var point = rest is null ? [] : continuations.Add(place with { Query = rest });
        var data = Structures.Wrap(new HistoryData([.. values.Select(Stamp)]));
        return point is null
            ? Empty(StatusCode.BadNoContinuationPoints)
            : new(values is [] ? StatusCode.GoodNoData : StatusCode.Good, point, data);

        // The server is its values' source, so their two timestamps are the same.
        DataValue Stamp(DataValue value) =>
            AttributeReader.Stamp(AddressSpace.Conform(value, place.Variable.Type), place.Timestamps, value.SourceTimestamp!.Value);
    }

    private sealed record Continuation(VariableNode Variable, RawQuery Query, TimestampsToReturn Timestamps);
}
