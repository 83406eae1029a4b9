using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Subscriptions;

/// <summary>Gathers its items' changes into numbered messages, one each publishing interval (OPC 10000-4, 5.13.1).</summary>
/// <param name="created">On the session's clock.</param>
internal sealed class Subscription(uint id, TimeSpan created, ServerLimits limits)
{
    private const int MaxUnacknowledged = 32;

    // Messages are kept for Republish only up to this size in all, so that a client that never acknowledges costs little.
    private const int MaxUnacknowledgedBytes = 256 << 10;

    private readonly List<NotificationMessage> unacknowledged = [];
    private TimeSpan origin = created;
    private TimeSpan age;
    private uint lastItemId;
    private uint lifetimeCount;
    private uint keepAliveCount;
    private int maxNotifications;
    private uint nextSequenceNumber = 1;
    private uint cyclesUntilKeepAlive = 1;
    private uint cyclesWithoutRequest;

    public uint Id => id;

    public Dictionary<uint, MonitoredItem> Items { get; } = [];

    /// <summary>What counts against its session's limits: items, and the values that they may queue beyond one each.</summary>
    public (int Items, int Queue) Load => (Items.Count, Items.Values.Sum(item => item.QueueSize - 1));

    public TimeSpan PublishingInterval { get; private set; }

    public bool PublishingEnabled { get; set; }

    public byte Priority { get; private set; }

    /// <summary>Since when a message has been waiting for a Publish request, if one is.</summary>
    public TimeSpan? DueSince { get; private set; }

    /// <summary>The client has sent no Publish request for the whole lifetime.</summary>
    public bool HasExpired => cyclesWithoutRequest >= lifetimeCount;

    public uint[] AvailableSequenceNumbers => [.. unacknowledged.Select(message => message.SequenceNumber)];

    public bool HasNotifications => PublishingEnabled && Items.Values.Any(item => item.HasNotifications);

    public SubscriptionTiming Configure(SubscriptionParameters requested, byte priority)
    {
        (PublishingInterval, Priority) = (Intervals.Revise(requested.Timing.PublishingInterval), priority);
        var longest = (uint)(Intervals.Longest / PublishingInterval);
        keepAliveCount = Math.Clamp(requested.Timing.MaxKeepAliveCount, 1, longest);
        lifetimeCount = Math.Clamp(requested.Timing.LifetimeCount, 3 * keepAliveCount, 3 * longest);
        cyclesUntilKeepAlive = Math.Min(cyclesUntilKeepAlive, keepAliveCount);
        maxNotifications = (int)TransportLimits.Smaller((uint)limits.MaxNotifications, requested.MaxNotificationsPerPublish);
        return new(PublishingInterval.TotalMilliseconds, lifetimeCount, keepAliveCount);
    }

    /// <returns>The item's id.</returns>
    public uint Add(MonitoredItem item)
    {
        Items[++lastItemId] = item;
        return lastItemId;
    }

    /// <summary>Goes on in another session, with that one's clock and size of messages.</summary>
    public void MoveTo(TimeSpan clock, ServerLimits sessionLimits)
    {
        origin = clock - age;
        DueSince = DueSince is null ? null : clock;
        maxNotifications = Math.Min(maxNotifications, sessionLimits.MaxNotifications);
        Touch();
    }

    /// <summary>The client has shown that it still wants the subscription.</summary>
    public void Touch() => cyclesWithoutRequest = 0;

    /// <summary>Items of one interval sample together, so that what was published at once is reported at once.</summary>
    public void Tick(TimeSpan clock, Snapshot snapshot, bool mayWrite, bool hasRequest)
    {
        var before = age;
        age = clock - origin;
        foreach (var item in Items.Values)
        {
            if (Intervals.IsDue(item.SamplingInterval, before, age))
            {
                item.Sample(snapshot, mayWrite);
            }
        }

        if (Intervals.IsDue(PublishingInterval, before, age))
        {
            cyclesWithoutRequest = hasRequest ? 0 : cyclesWithoutRequest + 1;
            if (DueSince is null && (--cyclesUntilKeepAlive == 0 || HasNotifications))
            {
                DueSince = clock;
            }
        }
    }

    /// <summary>A step is offered to each item that has a queue to keep it in, whatever its sampling interval.</summary>
    public void Step(Snapshot snapshot, bool mayWrite)
    {
        foreach (var item in Items.Values)
        {
            if (item.QueueSize > 1)
            {
                item.Sample(snapshot, mayWrite);
            }
        }
    }

    /// <summary>The changes so far; or else a keep-alive, which shows the next sequence number without using it up.</summary>
    public NotificationMessage TakeMessage(TimeSpan clock, DateTimeOffset now)
    {
        var message = new NotificationMessage(nextSequenceNumber, now, HasNotifications ? [TakeChanges()] : []);
        (cyclesUntilKeepAlive, DueSince) = (keepAliveCount, HasNotifications ? clock : null);
        if (message.NotificationData.Length > 0)
        {
            nextSequenceNumber = nextSequenceNumber == uint.MaxValue ? 1 : nextSequenceNumber + 1;
            Retain(message);
        }

        return message;
    }

    public NotificationMessage Farewell(StatusCode reason, DateTimeOffset now) =>
        new(nextSequenceNumber, now, [Structures.Wrap(new StatusChangeNotification(reason, default))]);

    public StatusCode Acknowledge(uint sequenceNumber) =>
        unacknowledged.RemoveAll(message => message.SequenceNumber == sequenceNumber) > 0
            ? StatusCode.Good
            : StatusCode.BadSequenceNumberUnknown;

    public NotificationMessage Republish(uint sequenceNumber) =>
        unacknowledged.Find(message => message.SequenceNumber == sequenceNumber)
        ?? throw new OpcUaException(StatusCode.BadMessageNotAvailable);

    private ExtensionObject TakeChanges()
    {
        var changes = new List<MonitoredItemNotification>();
        foreach (var item in Items.Values)
        {
            item.Drain(changes, maxNotifications);
        }

        return Structures.Wrap(new DataChangeNotification([.. changes], []));
    }

    private void Retain(NotificationMessage message)
    {
        unacknowledged.Add(message);
        while (unacknowledged.Count > MaxUnacknowledged
            || (unacknowledged.Count > 1 && unacknowledged.Sum(Size) > MaxUnacknowledgedBytes))
        {
            unacknowledged.RemoveAt(0);
        }

        static int Size(NotificationMessage kept) => kept.NotificationData[0].Body.Length;
    }
}
