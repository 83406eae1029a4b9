using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Subscriptions;

/// <summary>
/// The Subscription services for one session (OPC 10000-4, 5.13): pairs Publish requests with messages that are due.
/// </summary>
internal sealed class Publisher(ServerLimits limits, TimeProvider time)
{
    private const int MaxWaitingRequests = 32;

    // Unique across sessions, as the specification asks.
    private static uint lastSubscriptionId;

    private readonly Dictionary<uint, Subscription> subscriptions = [];
    private readonly Queue<WaitingRequest> requests = [];
    private readonly Queue<(uint Subscription, NotificationMessage Message)> farewells = [];
    private readonly long start = time.GetTimestamp();
    private bool isShuttingDown;

    public IReadOnlyCollection<Subscription> Subscriptions => subscriptions.Values;

    public bool HasWaitingRequest => requests.Count > 0;

    private TimeSpan Clock => time.GetElapsedTime(start);

    public Subscription Find(uint id)
    {
        var subscription = subscriptions.GetValueOrDefault(id) ?? throw new OpcUaException(StatusCode.BadSubscriptionIdInvalid);
        subscription.Touch();
        return subscription;
    }

    public CreateSubscriptionResponse Create(CreateSubscriptionRequest request)
    {
        if (subscriptions.Count >= limits.MaxSubscriptionsPerSession)
        {
            throw new OpcUaException(StatusCode.BadTooManySubscriptions);
        }

        var subscription = new Subscription(Interlocked.Increment(ref lastSubscriptionId), Clock, limits)
        {
            PublishingEnabled = request.PublishingEnabled,
        };
        subscriptions[subscription.Id] = subscription;
        return new(subscription.Id, subscription.Configure(request.Requested, request.Priority));
    }

    public ModifySubscriptionResponse Modify(ModifySubscriptionRequest request) =>
        new(Find(request.SubscriptionId).Configure(request.Requested, request.Priority));

    public SetPublishingModeResponse SetPublishingMode(SetPublishingModeRequest request) =>
        new(ForEach(request.SubscriptionIds, subscription => subscription.PublishingEnabled = request.PublishingEnabled), []);

    public DeleteSubscriptionsResponse Delete(DeleteSubscriptionsRequest request)
    {
        var results = ForEach(request.SubscriptionIds, subscription => subscriptions.Remove(subscription.Id));
        Serve();
        return new(results, []);
    }

    public RepublishResponse Republish(RepublishRequest request) =>
        new(Find(request.SubscriptionId).Republish(request.RetransmitSequenceNumber));

    /// <summary>Holds the request until there is something to say.</summary>
    /// <param name="timeoutHint">In milliseconds; zero for none.</param>
    public void Publish(PublishRequest request, uint timeoutHint, Action<IResponse> reply)
    {
        var results = request.SubscriptionAcknowledgements is []
            ? []
            : Operations.Map(request.SubscriptionAcknowledgements, limits.MaxOperations, Acknowledge);
        foreach (var subscription in Subscriptions)
        {
            subscription.Touch();
        }

        requests.Enqueue(
            new(reply, results, timeoutHint == 0 ? TimeSpan.MaxValue : Clock + TimeSpan.FromMilliseconds(timeoutHint)));
        if (requests.Count > MaxWaitingRequests)
        {
            requests.Dequeue().Reply(new ServiceFault { Status = StatusCode.BadTooManyPublishRequests });
        }

        Serve();
    }

    public void Tick(Snapshot snapshot, bool mayWrite)
    {
        foreach (var subscription in Subscriptions.ToArray())
        {
            subscription.Tick(Clock, snapshot, mayWrite, HasWaitingRequest);
            if (subscription.HasExpired)
            {
                Dismiss(subscription, StatusCode.BadTimeout);
            }
        }

        Serve();
    }

    /// <summary>Lets a subscription go to another session, and tells this one's client.</summary>
    public void HandOver(Subscription subscription)
    {
        Dismiss(subscription, StatusCode.GoodSubscriptionTransferred);
        Serve();
    }

    public void TakeOver(Subscription subscription, bool sendInitialValues)
    {
        subscription.MoveTo(Clock, limits);
        subscriptions[subscription.Id] = subscription;
        foreach (var item in subscription.Items.Values.Where(_ => sendInitialValues))
        {
            item.Repeat(time.GetUtcNow());
        }
    }

    /// <summary>Each subscription sends all that it has, without waiting for its interval, and then says why it ends.</summary>
    public void ShutDown(Snapshot snapshot, bool mayWrite)
    {
        isShuttingDown = true;
        foreach (var item in Subscriptions.SelectMany(subscription => subscription.Items.Values))
        {
            item.Sample(snapshot, mayWrite);
        }

        Serve();
    }

    /// <summary>Answers every waiting request with a fault.</summary>
    public void Release(StatusCode reason)
    {
        while (requests.TryDequeue(out var request))
        {
            request.Reply(new ServiceFault { Status = reason });
        }
    }

    private void Dismiss(Subscription subscription, StatusCode reason)
    {
        subscriptions.Remove(subscription.Id);
        farewells.Enqueue((subscription.Id, subscription.Farewell(reason, time.GetUtcNow())));
        if (farewells.Count > limits.MaxSubscriptionsPerSession)
        {
            farewells.Dequeue();
        }
    }

    private void Serve()
    {
        while (requests.TryPeek(out var request) && NextResponse(request) is { } response)
        {
            requests.Dequeue().Reply(response);
        }
    }

    private IResponse? NextResponse(WaitingRequest request)
    {
        // A message sent to a request that the client has given up would be lost.
        if (Clock > request.Deadline)
        {
            return new ServiceFault { Status = StatusCode.BadTimeout };
        }

        if (isShuttingDown && Subscriptions.FirstOrDefault(subscription => !subscription.HasNotifications) is { } emptied)
        {
            Dismiss(emptied, StatusCode.BadShutdown);
        }

        if (farewells.TryDequeue(out var farewell))
        {
            return new PublishResponse(farewell.Subscription, [], false, farewell.Message, request.Results, []);
        }

        if (subscriptions.Count == 0)
        {
            return new ServiceFault { Status = StatusCode.BadNoSubscription };
        }

        if (Subscriptions.Where(s => isShuttingDown || s.DueSince is not null).MinBy(s => (-s.Priority, s.DueSince)) is not { } due)
        {
            return null;
        }

        var message = due.TakeMessage(Clock, time.GetUtcNow());
        return new PublishResponse(due.Id, due.AvailableSequenceNumbers, due.HasNotifications, message, request.Results, []);
    }

    private StatusCode Acknowledge(SubscriptionAcknowledgement received) =>
        subscriptions.GetValueOrDefault(received.SubscriptionId)?.Acknowledge(received.SequenceNumber)
        ?? StatusCode.BadSubscriptionIdInvalid;

    private StatusCode[] ForEach(uint[] ids, Action<Subscription> act) => Operations.Map(ids, limits.MaxOperations, id =>
    {
        if (!subscriptions.ContainsKey(id))
        {
            return StatusCode.BadSubscriptionIdInvalid;
        }

        act(Find(id));
        return StatusCode.Good;
    });

    private sealed record WaitingRequest(Action<IResponse> Reply, StatusCode[] Results, TimeSpan Deadline);
}
