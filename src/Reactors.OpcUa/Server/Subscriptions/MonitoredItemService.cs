using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Subscriptions;

/// <summary>The MonitoredItem services for one session (OPC 10000-4, 5.12).</summary>
internal sealed class MonitoredItemService(Publisher publisher, AddressSpace space, ServerLimits limits)
{
    public CreateMonitoredItemsResponse Create(CreateMonitoredItemsRequest request, Snapshot snapshot, bool mayWrite)
    {
        AttributeReader.Demand(request.TimestampsToReturn);
        var subscription = publisher.Find(request.SubscriptionId);
        var (spareItems, spareQueue) = Spare();
        return new(Operations.Map(request.ItemsToCreate, limits.MaxOperations, CreateOne), []);

        MonitoredItemCreateResult CreateOne(MonitoredItemCreateRequest wanted)
        {
            var source = new AttributeReader(space, wanted.ItemToMonitor);
            var item = new MonitoredItem(source);
            var status = source.Status switch
            {
                { IsBad: true } => source.Status,
                _ when !Enum.IsDefined(wanted.MonitoringMode) => StatusCode.BadMonitoringModeInvalid,
                _ when spareItems <= 0 => StatusCode.BadTooManyMonitoredItems,
                _ => item.Configure(
                    wanted.RequestedParameters, request.TimestampsToReturn, subscription.PublishingInterval, spareQueue),
            };
            if (status.IsBad)
            {
                return new(status, 0, 0, 0, ExtensionObject.Null);
            }

            spareItems--;
            spareQueue -= item.QueueSize - 1;
            var id = subscription.Add(item);
            item.SetMode(wanted.MonitoringMode, snapshot, mayWrite);
            return new(status, id, item.SamplingInterval.TotalMilliseconds, (uint)item.QueueSize, ExtensionObject.Null);
        }
    }

    public ModifyMonitoredItemsResponse Modify(ModifyMonitoredItemsRequest request)
    {
        AttributeReader.Demand(request.TimestampsToReturn);
        var subscription = publisher.Find(request.SubscriptionId);
        var spareQueue = Spare().Queue;
        return new(Operations.Map(request.ItemsToModify, limits.MaxOperations, ModifyOne), []);

        MonitoredItemModifyResult ModifyOne(MonitoredItemModifyRequest wanted)
        {
            if (!subscription.Items.TryGetValue(wanted.MonitoredItemId, out var item))
            {
                return new(StatusCode.BadMonitoredItemIdInvalid, 0, 0, ExtensionObject.Null);
            }

            var before = item.QueueSize;
            var status = item.Configure(
                wanted.RequestedParameters, request.TimestampsToReturn, subscription.PublishingInterval, spareQueue);
            spareQueue -= item.QueueSize - before;
            return new(status, item.SamplingInterval.TotalMilliseconds, (uint)item.QueueSize, ExtensionObject.Null);
        }
    }

    public SetMonitoringModeResponse SetMode(SetMonitoringModeRequest request, Snapshot snapshot, bool mayWrite)
    {
        var items = publisher.Find(request.SubscriptionId).Items;
        return Enum.IsDefined(request.MonitoringMode)
            ? new(Operations.Map(request.MonitoredItemIds, limits.MaxOperations, SetOne), [])
            : throw new OpcUaException(StatusCode.BadMonitoringModeInvalid);

        StatusCode SetOne(uint id)
        {
            items.GetValueOrDefault(id)?.SetMode(request.MonitoringMode, snapshot, mayWrite);
            return Outcome(items.ContainsKey(id));
        }
    }

    public DeleteMonitoredItemsResponse Delete(DeleteMonitoredItemsRequest request)
    {
        var items = publisher.Find(request.SubscriptionId).Items;
        return new(Operations.Map(request.MonitoredItemIds, limits.MaxOperations, id => Outcome(items.Remove(id))), []);
    }

    /// <summary>What the session may still take on.</summary>
    public (int Items, int Queue) Spare()
    {
        var held = publisher.Subscriptions.Select(subscription => subscription.Load).ToList();
        return (
            limits.MaxMonitoredItemsPerSession - held.Sum(load => load.Items),
            limits.MaxQueuedValuesPerSession - held.Sum(load => load.Queue));
    }

    private static StatusCode Outcome(bool found) => found ? StatusCode.Good : StatusCode.BadMonitoredItemIdInvalid;
}
