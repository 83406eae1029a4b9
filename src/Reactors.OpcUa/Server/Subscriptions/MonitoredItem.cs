using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Subscriptions;

/// <summary>Samples one attribute and queues its changes (OPC 10000-4, 5.12.1).</summary>
internal sealed class MonitoredItem(AttributeReader source)
{
    private const int LongestQueue = 1000;
    private const StatusCode OverflowFlags = (StatusCode)0x0480;

    private static readonly DataChangeFilter AnyChange = new(DataChangeTrigger.StatusValue, DeadbandType.None, 0);

    private readonly List<DataValue> queue = [];
    private MonitoringMode mode;
    private TimestampsToReturn timestamps;
    private DataChangeTrigger trigger;
    private double deadband;
    private bool discardOldest;
    private uint clientHandle;
    private DataValue? last;

    public TimeSpan SamplingInterval { get; private set; }

    public int QueueSize { get; private set; } = 1;

    public bool HasNotifications => mode == MonitoringMode.Reporting && queue.Count > 0;

    /// <summary>Takes up a client's parameters, or changes nothing and says what is wrong with them.</summary>
    /// <param name="spareQueue">By how many values the queue may grow.</param>
    public StatusCode Configure(
        MonitoringParameters requested, TimestampsToReturn wanted, TimeSpan publishingInterval, int spareQueue)
    {
        var filter = requested.Filter.IsNull ? AnyChange : Structures.Unwrap(requested.Filter) as DataChangeFilter;
        var status = requested.Filter.IsNull ? StatusCode.Good : Check(filter);
        if (status.IsBad)
        {
            return status;
        }

        (clientHandle, discardOldest, timestamps, trigger) =
            (requested.ClientHandle, requested.DiscardOldest, wanted, filter!.Trigger);
        deadband = filter.DeadbandType switch
        {
            DeadbandType.Absolute => filter.DeadbandValue,
            DeadbandType.Percent => filter.DeadbandValue / 100 * (source.Variable!.Range!.High - source.Variable.Range.Low),
            _ => 0,
        };
        SamplingInterval = requested.SamplingInterval < 0 ? publishingInterval : Intervals.Revise(requested.SamplingInterval);
        QueueSize = (int)Math.Clamp(requested.QueueSize, 1, Math.Min(LongestQueue, QueueSize + spareQueue));
        Trim();
        return StatusCode.Good;
    }

    /// <summary>An item that is switched on reports its current value first.</summary>
    public void SetMode(MonitoringMode next, Snapshot snapshot, bool mayWrite)
    {
        mode = next;
        if (mode == MonitoringMode.Disabled)
        {
            queue.Clear();
            last = null;
        }
        else if (last is null)
        {
            Sample(snapshot, mayWrite);
        }
    }

    public void Sample(Snapshot snapshot, bool mayWrite)
    {
        if (mode != MonitoringMode.Disabled && source.Read(snapshot, mayWrite) is var value && IsChange(value))
        {
            last = value;
            queue.Add(AttributeReader.Stamp(value, timestamps, snapshot.Now));
            Trim();
        }
    }

    /// <summary>Queues the last value again, unless there is one to report anyway.</summary>
    public void Repeat(DateTimeOffset now)
    {
        if (mode == MonitoringMode.Reporting && queue.Count == 0 && last is not null)
        {
            queue.Add(AttributeReader.Stamp(last, timestamps, now));
        }
    }

    /// <summary>Moves queued values into a message, until that holds <paramref name="limit"/>.</summary>
    public void Drain(List<MonitoredItemNotification> message, int limit)
    {
        var count = HasNotifications ? Math.Min(queue.Count, limit - message.Count) : 0;
        for (var i = 0; i < count; i++)
        {
            message.Add(new(clientHandle, queue[i]));
        }

        queue.RemoveRange(0, count);
    }

    private StatusCode Check(DataChangeFilter? filter) => (filter, source.Variable) switch
    {
        (_, null) => StatusCode.BadFilterNotAllowed,
        (null, _) => StatusCode.BadMonitoredItemFilterUnsupported,
        _ when !Enum.IsDefined(filter.Trigger) => StatusCode.BadMonitoredItemFilterInvalid,
        ({ DeadbandType: DeadbandType.None }, _) => StatusCode.Good,
        (_, var variable) when !Variant.IsNumeric(variable.Type) => StatusCode.BadFilterNotAllowed,
        ({ DeadbandType: DeadbandType.Absolute, DeadbandValue: >= 0 }, _) => StatusCode.Good,
        ({ DeadbandType: DeadbandType.Percent, DeadbandValue: >= 0 and <= 100 }, { Range: not null }) => StatusCode.Good,
        _ => StatusCode.BadDeadbandFilterInvalid,
    };

    private bool IsChange(DataValue value)
    {
        if (last is null || value.Status != last.Status)
        {
            return true;
        }

        if (trigger == DataChangeTrigger.Status)
        {
            return false;
        }

        if (deadband > 0 && value.Value.ToNumber() - last.Value.ToNumber() is { } step && !double.IsNaN(step))
        {
            return Math.Abs(step) > deadband;
        }

        return value.Value != last.Value
            || (trigger == DataChangeTrigger.StatusValueTimestamp && value.SourceTimestamp != last.SourceTimestamp);
    }

    /// <summary>The value next to the gap is flagged, so that a historian knows of the loss.</summary>
    private void Trim()
    {
        var excess = queue.Count - QueueSize;
        if (excess <= 0)
        {
            return;
        }

        var gap = discardOldest ? 0 : QueueSize - 1;
        queue.RemoveRange(gap, excess);
        if (QueueSize > 1)
        {
            queue[gap] = queue[gap] with { Status = queue[gap].Status | OverflowFlags };
        }
    }
}
