using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;
using static Reactors.OpcUa.Types.StandardNode;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>The Server object (OPC 10000-5, 6.3), from which clients learn our state, namespaces and limits.</summary>
internal sealed class ServerObject(AddressSpace space, DateTimeOffset start)
{
    public void Add(ServerLimits limits)
    {
        var server = space.AddObject(space.Objects, Organizes, StandardNode.Server, NameOf(StandardNode.Server), ServerType);
        AddProperty(server, ServerArray, new[] { space.Namespaces[1] });
        AddProperty(server, NamespaceArray, space.Namespaces.ToArray());
        AddProperty(server, ServiceLevel, byte.MaxValue);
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

    private void AddStatus(Node server)
    {
        const Messages.ServerState Running = Messages.ServerState.Running;
        var build = Messages.BuildInfo.Ours;
        var status = AddClocked(
            server, ServerStatus, StandardNode.ServerStatusDataType, ServerStatusType,
            now => Structures.Wrap(new Messages.ServerStatusDataType(start, now, Running, build, 0, default)));
        AddClocked(status, CurrentTime, UtcTime, BaseDataVariableType, now => now);
        AddComponent(status, StartTime, start, UtcTime);
        AddComponent(status, State, (int)Running, StandardNode.ServerState);
        AddComponent(status, SecondsTillShutdown, 0u);
        AddComponent(status, ShutdownReason, new LocalizedText(""));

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
        AddProperty(capabilities, MaxHistoryContinuationPoints, (ushort)0);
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

        var operations = AddObject(capabilities, OperationLimits, OperationLimitsType);
        AddProperty(operations, MaxNodesPerRead, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerWrite, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerRegisterNodes, (uint)limits.MaxOperations);
        AddProperty(operations, MaxMonitoredItemsPerCall, (uint)limits.MaxOperations);
        AddProperty(operations, MaxNodesPerBrowse, (uint)limits.MaxBrowseOperations);
        AddProperty(operations, MaxNodesPerTranslateBrowsePathsToNodeIds, (uint)limits.MaxBrowseOperations);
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
        return space.Add(variable, parent, HasComponent, type);
    }
}
