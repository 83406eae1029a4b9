using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Subscriptions;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

// The two sides of TransferSubscriptions.
internal sealed partial class ServerSession
{
    /// <summary>Takes a subscription from whichever session has it. No two sessions' locks are held at once.</summary>
    public TransferResult TakeOver(uint id, IEnumerable<ServerSession> holders, bool sendInitialValues)
    {
        (int Items, int Queue)? room;
        lock (gate)
        {
            Touch();
            room = publisher.Subscriptions.Count < limits.MaxSubscriptionsPerSession ? items.Spare() : null;
        }

        var (status, subscription) = holders
            .Select(holder => holder.HandOver(id, this, room))
            .FirstOrDefault(answer => answer.Status != StatusCode.BadSubscriptionIdInvalid, (StatusCode.BadSubscriptionIdInvalid, null));
        if (subscription is null)
        {
            return new(status, []);
        }

        lock (gate)
        {
            publisher.TakeOver(subscription, sendInitialValues);
            StartTicking();
            return new(status, subscription.AvailableSequenceNumbers);
        }
    }

    /// <param name="room">What the taker may still take on; null if it has all the subscriptions that it may.</param>
    private (StatusCode Status, Subscription? Subscription) HandOver(uint id, ServerSession taker, (int Items, int Queue)? room)
    {
        lock (gate)
        {
            var subscription = publisher.Subscriptions.FirstOrDefault(one => one.Id == id);
            var status = subscription switch
            {
                null => StatusCode.BadSubscriptionIdInvalid,
                _ when taker == this => StatusCode.BadNothingToDo,
                _ when !HasSameOwner(taker) => StatusCode.BadUserAccessDenied,
                _ when room is null => StatusCode.BadTooManySubscriptions,
                { Load: var load } when load.Items > room?.Items || load.Queue > room?.Queue => StatusCode.BadTooManyMonitoredItems,
                _ => StatusCode.Good,
            };
            if (status.IsBad)
            {
                return (status, null);
            }

            CatchUp();
            publisher.HandOver(subscription!);
            return (status, subscription);
        }
    }

    /// <summary>
    /// The same user or, without a login, the same application (OPC 10000-4, 5.13.7). Only a secure channel proves which application
    /// it is. Without one we take its word, but only for subscriptions that nobody is listening to.
    /// </summary>
    private bool HasSameOwner(ServerSession other)
    {
        var isProven = other.Connection.Client is not null;
        var isAbandoned = Connection.Client is null && (closed || Connection.HasEnded);
        var isSameApplication = ApplicationUri == other.ApplicationUri && (isProven || isAbandoned);
        return User == other.User && (User is { IsAnonymous: false } || isSameApplication);
    }
}
