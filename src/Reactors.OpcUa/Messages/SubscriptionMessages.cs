using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The Subscription service set: OPC 10000-4, 5.13.

[EncodingId(787)]
internal sealed record CreateSubscriptionRequest(SubscriptionParameters Requested, bool PublishingEnabled, byte Priority)
    : IRequest<CreateSubscriptionResponse>;

[EncodingId(790)]
internal sealed record CreateSubscriptionResponse(uint SubscriptionId, SubscriptionTiming Revised) : IResponse;

[EncodingId(793)]
internal sealed record ModifySubscriptionRequest(uint SubscriptionId, SubscriptionParameters Requested, byte Priority)
    : IRequest<ModifySubscriptionResponse>;

[EncodingId(796)]
internal sealed record ModifySubscriptionResponse(SubscriptionTiming Revised) : IResponse;

/// <summary>Fields that four messages share. A nested structure adds nothing on the wire.</summary>
internal sealed record SubscriptionTiming(double PublishingInterval, uint LifetimeCount, uint MaxKeepAliveCount);

internal sealed record SubscriptionParameters(SubscriptionTiming Timing, uint MaxNotificationsPerPublish);

[EncodingId(799)]
internal sealed record SetPublishingModeRequest(bool PublishingEnabled, uint[] SubscriptionIds)
    : IRequest<SetPublishingModeResponse>;

[EncodingId(802)]
internal sealed record SetPublishingModeResponse(StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

[EncodingId(847)]
internal sealed record DeleteSubscriptionsRequest(uint[] SubscriptionIds) : IRequest<DeleteSubscriptionsResponse>;

[EncodingId(850)]
internal sealed record DeleteSubscriptionsResponse(StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

[EncodingId(841)]
internal sealed record TransferSubscriptionsRequest(uint[] SubscriptionIds, bool SendInitialValues)
    : IRequest<TransferSubscriptionsResponse>;

[EncodingId(844)]
internal sealed record TransferSubscriptionsResponse(TransferResult[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

internal sealed record TransferResult(StatusCode StatusCode, uint[] AvailableSequenceNumbers);

[EncodingId(826)]
internal sealed record PublishRequest(SubscriptionAcknowledgement[] SubscriptionAcknowledgements) : IRequest<PublishResponse>;

[EncodingId(829)]
internal sealed record PublishResponse(
    uint SubscriptionId,
    uint[] AvailableSequenceNumbers,
    bool MoreNotifications,
    NotificationMessage NotificationMessage,
    StatusCode[] Results,
    DiagnosticInfo[] DiagnosticInfos) : IResponse;

[EncodingId(832)]
internal sealed record RepublishRequest(uint SubscriptionId, uint RetransmitSequenceNumber) : IRequest<RepublishResponse>;

[EncodingId(835)]
internal sealed record RepublishResponse(NotificationMessage NotificationMessage) : IResponse;

internal sealed record SubscriptionAcknowledgement(uint SubscriptionId, uint SequenceNumber);

internal sealed record NotificationMessage(uint SequenceNumber, DateTimeOffset PublishTime, ExtensionObject[] NotificationData);

[EncodingId(811)]
internal sealed record DataChangeNotification(MonitoredItemNotification[] MonitoredItems, DiagnosticInfo[] DiagnosticInfos);

internal sealed record MonitoredItemNotification(uint ClientHandle, DataValue Value);

[EncodingId(820)]
internal sealed record StatusChangeNotification(StatusCode Status, DiagnosticInfo DiagnosticInfo);
