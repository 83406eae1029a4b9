using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;
using static Reactors.OpcUa.Types.StandardNode;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>The Server object (OPC 10000-5, 6.3), from which clients learn our state, namespaces and limits.</summary>
internal sealed class ServerObject(AddressSpace space, DateTimeOffset start)
{
    // The folder in HistoryServerCapabilities, which has the same name as that in ServerCapabilities.
    private static readonly NodeId HistoryAggregates = new(0, 11201);

    private Messages.ServerState PresentState => space.Shutdown is null ? Messages.ServerState.Running : Messages.ServerState.Shutdown;

    private LocalizedText Reason => new(space.Shutdown?.Reason ?? "");

    public void Add(ServerLimits limits)
    {
        var server = space.AddObject(space.Objects, Organizes, StandardNode.Server, NameOf(StandardNode.Server), ServerType);
        AddProperty(server, ServerArray, new[] { space.Namespaces[1] });
        AddProperty(server, NamespaceArray, space.Namespaces.ToArray());
        AddClocked(server, ServiceLevel, BuiltInType.Byte, PropertyType, _ => space.Shutdown is null ? byte.MaxValue : byte.MinValue);
        AddProperty(server, Auditing, false);
        AddStatus(server);
        AddCapabilities(AddObject(server, ServerCapabilities, ServerCapabilitiesType), limits);
        AddProperty(AddObject(server, ServerDiagnostics, ServerDiagnosticsType), EnabledFlag, false);
        AddObject(server, VendorServerInfo, VendorServerInfoType);
        AddProperty(
            AddObject(server, ServerRedundancy, ServerRedundancyType), RedundancySupport, 0,
            StandardTypes.RedundancySupportDataType);
    }

    private static QualifiedName NameOf(StandardNode node) => new(0, node.ToString());

    private uint SecondsLeft(DateTimeOffset now) => (uint)Math.Ceiling(Math.Max((space.Shutdown?.At - now)?.TotalSeconds ?? 0, 0));

    private void AddStatus(Node server)
    {
        var build = Messages.BuildInfo.Ours;
        var status = AddClocked(
            server, ServerStatus, StandardNode.ServerStatusDataType, ServerStatusType,
            now => Structures.Wrap(new Messages.ServerStatusDataType(start, now, PresentState, build, SecondsLeft(now), Reason)));
        AddClocked(status, CurrentTime, UtcTime, BaseDataVariableType, now => now);
        AddComponent(status, StartTime, start, UtcTime);
        AddClocked(status, State, StandardNode.ServerState, BaseDataVariableType, _ => (int)PresentState);
        AddClocked(status, SecondsTillShutdown, BuiltInType.UInt32, BaseDataVariableType, now => SecondsLeft(now));
        AddClocked(status, ShutdownReason, BuiltInType.LocalizedText, BaseDataVariableType, _ => Reason);

        var info = AddConstant(
            status, HasComponent, StandardNode.BuildInfo, BuildInfoType, Structures.Wrap(build), StandardTypes.BuildInfoDataType);
        AddComponent(info, ProductUri, build.ProductUri);
        AddComponent(info, ManufacturerName, build.ManufacturerName);
        AddComponent(info, ProductName, build.ProductName);
        AddComponent(info, SoftwareVersion, build.SoftwareVersion);
        AddComponent(info, BuildNumber, build.BuildNumber);
        AddComponent(info, BuildDate, build.BuildDate, UtcTime);
    }

    private void AddCapabilities(Node capabilities, ServerLimits limits)
    {
        string[] locales = ["en"];
        AddProperty(capabilities, ServerProfileArray, Array.Empty<string>());
        AddProperty(capabilities, LocaleIdArray, locales, LocaleId);
        AddProperty(capabilities, MinSupportedSampleRate, Intervals.Tick.TotalMilliseconds, Duration);
        AddProperty(capabilities, MaxBrowseContinuationPoints, (ushort)limits.MaxContinuationPoints);
        AddProperty(capabilities, MaxQueryContinuationPoints, (ushort)0);
        AddProperty(capabilities, MaxHistoryContinuationPoints, (ushort)limits.MaxHistoryOperations);
        AddProperty(
            capabilities, SoftwareCertificates, new(BuiltInType.ExtensionObject, Array.Empty<object>()),
            StandardNode.SignedSoftwareCertificate);
        AddProperty(capabilities, MaxArrayLength, (uint)EncodingLimits.MaxArrayLength);
        AddProperty(capabilities, MaxStringLength, (uint)EncodingLimits.MaxStringLength);
        AddProperty(capabilities, MaxByteStringLength, (uint)EncodingLimits.MaxStringLength);
        AddProperty(capabilities, MaxSessions, (uint)limits.MaxSessions);
        AddProperty(capabilities, MaxSubscriptionsPerSession, (uint)limits.MaxSubscriptionsPerSession);
        AddObject(capabilities, ModellingRules, FolderType);
        AddObject(capabilities, AggregateFunctions, FolderType);
        AddHistory(AddObject(capabilities, HistoryServerCapabilities, HistoryServerCapabilitiesType), limits);

        var operations = AddObject(capabilities, OperationLimits, OperationLimitsType);
        AddProperty(operations, MaxNodesPerRead, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerWrite, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerRegisterNodes, (uint)limits.MaxOperations);
        AddProperty(operations, MaxMonitoredItemsPerCall, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerHistoryReadData, (uint)limits.MaxHistoryOperations);
        AddProperty(operations, MaxNodesPerBrowse, (uint)limits.MaxBrowseOperations);
        AddProperty(operations, MaxNodesPerTranslateBrowsePathsToNodeIds, (uint)limits.MaxBrowseOperations);
    }

    private void AddHistory(Node history, ServerLimits limits)
    {
        AddProperty(history, AccessHistoryDataCapability, space.Nodes.Any(node => node is VariableNode { History: not null }));
        AddProperty(history, ServerTimestampSupported, true);
        AddProperty(history, MaxReturnDataValues, (uint)limits.MaxHistoryValues);
        AddProperty(history, MaxReturnEventValues, 0u);
        StandardNode[] lacking =
        [
            AccessHistoryEventsCapability, InsertDataCapability, ReplaceDataCapability, UpdateDataCapability, DeleteRawCapability,
            DeleteAtTimeCapability, InsertEventCapability, ReplaceEventCapability, UpdateEventCapability, DeleteEventCapability,
            InsertAnnotationCapability,
        ];
        Array.ForEach(lacking, capability => AddProperty(history, capability, false));
        space.AddObject(history, HasComponent, HistoryAggregates, NameOf(AggregateFunctions), FolderType);
    }

    private Node AddObject(Node parent, StandardNode id, StandardNode type) =>
        space.AddObject(parent, HasComponent, id, NameOf(id), type);

    private void AddProperty(Node parent, StandardNode id, Variant value, NodeId? dataType = null) =>
        AddConstant(parent, HasProperty, id, PropertyType, value, dataType);

    private void AddComponent(Node parent, StandardNode id, Variant value, NodeId? dataType = null) =>
        AddConstant(parent, HasComponent, id, BaseDataVariableType, value, dataType);

    private Node AddConstant(
        Node parent, StandardNode reference, StandardNode id, StandardNode type, Variant value, NodeId? dataType)
    {
        var constant = new DataValue(value, SourceTimestamp: start);
        var variable =
            new VariableNode(id, NameOf(id), dataType ?? (NodeId)value.Type, value.IsArray) { ValueIn = _ => constant };
        return space.Add(variable, parent, reference, type);
    }

    private Node AddClocked(
        Node parent, StandardNode id, NodeId dataType, StandardNode type, Func<DateTimeOffset, Variant> valueAt)
    {
        var variable =
            new VariableNode(id, NameOf(id), dataType) { ValueIn = at => new(valueAt(at.Now), SourceTimestamp: at.Now) };
        return space.Add(variable, parent, type == PropertyType ? HasProperty : HasComponent, type);
    }
}
