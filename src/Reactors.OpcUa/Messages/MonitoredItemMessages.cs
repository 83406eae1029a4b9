using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The MonitoredItem service set: OPC 10000-4, 5.12.

internal enum MonitoringMode
{
    Disabled,
    Sampling,
    Reporting,
}

internal enum DataChangeTrigger
{
    Status,
    StatusValue,
    StatusValueTimestamp,
}

internal enum DeadbandType
{
    None,
    Absolute,
    Percent,
}

[EncodingId(751)]
internal sealed record CreateMonitoredItemsRequest(
    uint SubscriptionId,
    TimestampsToReturn TimestampsToReturn,
    MonitoredItemCreateRequest[] ItemsToCreate) : IRequest<CreateMonitoredItemsResponse>;

[EncodingId(754)]
internal sealed record CreateMonitoredItemsResponse(MonitoredItemCreateResult[] Results, DiagnosticInfo[] DiagnosticInfos)
    : IResponse;

internal sealed record MonitoredItemCreateRequest(
    ReadValueId ItemToMonitor,
    MonitoringMode MonitoringMode,
    MonitoringParameters RequestedParameters);

internal sealed record MonitoredItemCreateResult(
    StatusCode StatusCode,
    uint MonitoredItemId,
    double RevisedSamplingInterval,
    uint RevisedQueueSize,
    ExtensionObject FilterResult);

internal sealed record MonitoringParameters(
    uint ClientHandle,
    double SamplingInterval,
    ExtensionObject Filter,
    uint QueueSize,
    bool DiscardOldest);

[EncodingId(724)]
internal sealed record DataChangeFilter(DataChangeTrigger Trigger, DeadbandType DeadbandType, double DeadbandValue);

[EncodingId(763)]
internal sealed record ModifyMonitoredItemsRequest(
    uint SubscriptionId,
    TimestampsToReturn TimestampsToReturn,
    MonitoredItemModifyRequest[] ItemsToModify) : IRequest<ModifyMonitoredItemsResponse>;

[EncodingId(766)]
internal sealed record ModifyMonitoredItemsResponse(MonitoredItemModifyResult[] Results, DiagnosticInfo[] DiagnosticInfos)
    : IResponse;

internal sealed record MonitoredItemModifyRequest(uint MonitoredItemId, MonitoringParameters RequestedParameters);

internal sealed record MonitoredItemModifyResult(
    StatusCode StatusCode,
    double RevisedSamplingInterval,
    uint RevisedQueueSize,
    ExtensionObject FilterResult);

[EncodingId(769)]
internal sealed record SetMonitoringModeRequest(uint SubscriptionId, MonitoringMode MonitoringMode, uint[] MonitoredItemIds)
    : IRequest<SetMonitoringModeResponse>;

[EncodingId(772)]
internal sealed record SetMonitoringModeResponse(StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

[EncodingId(781)]
internal sealed record DeleteMonitoredItemsRequest(uint SubscriptionId, uint[] MonitoredItemIds)
    : IRequest<DeleteMonitoredItemsResponse>;

[EncodingId(784)]
internal sealed record DeleteMonitoredItemsResponse(StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;
