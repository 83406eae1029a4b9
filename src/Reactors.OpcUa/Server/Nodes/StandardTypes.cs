using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;
using static Reactors.OpcUa.Types.StandardNode;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>The folders and types of namespace 0 (OPC 10000-5) that our nodes point to, or that clients look for.</summary>
internal sealed class StandardTypes(AddressSpace space)
{
    public static NodeId BuildInfoDataType { get; } = new(0, 338);

    public static NodeId RedundancySupportDataType { get; } = new(0, 851);

    public static void AddTo(AddressSpace space)
    {
        var types = new StandardTypes(space);
        types.AddObjectTypes();
        types.AddVariableTypes();
        types.AddReferenceTypes();
        types.AddDataTypes();
        types.AddFolders();
    }

    private void AddObjectTypes()
    {
        AddType(NodeClass.ObjectType, BaseObjectType, null);
        StandardNode[] subtypes =
        [
            FolderType, DataTypeSystemType, DataTypeEncodingType, ServerType, ServerCapabilitiesType, ServerDiagnosticsType,
            VendorServerInfoType, ServerRedundancyType, HistoryServerCapabilitiesType,
        ];
        Array.ForEach(subtypes, type => AddType(NodeClass.ObjectType, type, BaseObjectType));
        AddType(NodeClass.ObjectType, OperationLimitsType, FolderType);
    }

    private void AddVariableTypes()
    {
        const int AnyRank = -2;
        Add(BaseVariableType, null, BaseDataType, AnyRank);
        Add(PropertyType, BaseVariableType, BaseDataType, AnyRank);
        Add(BaseDataVariableType, BaseVariableType, BaseDataType, AnyRank);
        Add(ServerStatusType, BaseDataVariableType, StandardNode.ServerStatusDataType, VariableNode.Scalar);
        Add(BuildInfoType, BaseDataVariableType, BuildInfoDataType, VariableNode.Scalar);
        Add(DataItemType, BaseDataVariableType, BaseDataType, AnyRank);
        Add(BaseAnalogType, DataItemType, Number, AnyRank);
        Add(AnalogItemType, BaseAnalogType, Number, AnyRank);

        void Add(StandardNode type, StandardNode? supertype, NodeId dataType, int rank)
        {
            var attributes = AddType(NodeClass.VariableType, type, supertype, isAbstract: supertype is null).Attributes;
            attributes[AttributeId.DataType] = dataType;
            attributes[AttributeId.ValueRank] = rank;
        }
    }

    private void AddReferenceTypes()
    {
        Add(References, null, "", isAbstract: true);
        Add(NonHierarchicalReferences, References, "", isAbstract: true);
        Add(HasTypeDefinition, NonHierarchicalReferences, "TypeDefinitionOf");
        Add(HasModellingRule, NonHierarchicalReferences, "ModellingRuleOf");
        Add(HasEncoding, NonHierarchicalReferences, "EncodingOf");
        Add(HasDescription, NonHierarchicalReferences, "DescriptionOf");
        Add(HierarchicalReferences, References, "InverseHierarchicalReferences", isAbstract: true);
        Add(Organizes, HierarchicalReferences, "OrganizedBy");
        Add(HasEventSource, HierarchicalReferences, "EventSourceOf");
        Add(HasNotifier, HasEventSource, "NotifierOf");
        Add(HasChild, HierarchicalReferences, "ChildOf", isAbstract: true);
        Add(HasSubtype, HasChild, "SubtypeOf");
        Add(Aggregates, HasChild, "AggregatedBy", isAbstract: true);
        Add(HasProperty, Aggregates, "PropertyOf");
        Add(HasComponent, Aggregates, "ComponentOf");

        void Add(StandardNode type, StandardNode? supertype, string inverseName, bool isAbstract = false)
        {
            var attributes = AddType(NodeClass.ReferenceType, type, supertype, isAbstract).Attributes;
            attributes[AttributeId.Symmetric] = inverseName.Length == 0;
            attributes[AttributeId.InverseName] = new LocalizedText(inverseName);
        }
    }

    private void AddDataTypes()
    {
        AddType(NodeClass.DataType, BaseDataType, null, isAbstract: true);
        Array.ForEach(
            [Number, Structure, Enumeration], type => AddType(NodeClass.DataType, type, BaseDataType, isAbstract: true));
        Array.ForEach([Integer, UInteger], type => AddType(NodeClass.DataType, type, Number, isAbstract: true));
        BuiltInType[] namedOtherwise = [BuiltInType.Null, BuiltInType.ExtensionObject, BuiltInType.Variant];
        foreach (var type in Enum.GetValues<BuiltInType>().Except(namedOtherwise))
        {
            Add(type, type.ToString(), type switch
            {
                BuiltInType.SByte or BuiltInType.Int16 or BuiltInType.Int32 or BuiltInType.Int64 => Integer,
                BuiltInType.Byte or BuiltInType.UInt16 or BuiltInType.UInt32 or BuiltInType.UInt64 => UInteger,
                BuiltInType.Float or BuiltInType.Double => Number,
                _ => BaseDataType,
            });
        }

        Add(Duration, nameof(Duration), BuiltInType.Double);
        Add(UtcTime, nameof(UtcTime), BuiltInType.DateTime);
        Add(LocaleId, nameof(LocaleId), BuiltInType.String);
        Add(StandardNode.ServerState, nameof(StandardNode.ServerState), Enumeration);
        Add(RedundancySupportDataType, nameof(RedundancySupport), Enumeration);
        Add(StandardNode.SignedSoftwareCertificate, nameof(StandardNode.SignedSoftwareCertificate), Structure);
        AddStructure<Messages.BuildInfo>(BuildInfoDataType, nameof(StandardNode.BuildInfo));
        AddStructure<Messages.ServerStatusDataType>(StandardNode.ServerStatusDataType, nameof(StandardNode.ServerStatusDataType));
        AddStructure<EURange>(StandardNode.Range, nameof(StandardNode.Range));
        AddStructure<Messages.EUInformation>(StandardNode.EUInformation, nameof(StandardNode.EUInformation));

        Node Add(NodeId type, string name, NodeId supertype) => AddType(NodeClass.DataType, type, name, space[supertype], false);

        void AddStructure<T>(NodeId type, string name) => space.AddObject(
            Add(type, name, Structure), HasEncoding, Structures.IdOf(typeof(T)), new(0, "Default Binary"), DataTypeEncodingType);
    }

    private void AddFolders()
    {
        var root = Add(Root, null);
        Add(Objects, root);
        var types = Add(StandardNode.Types, root);
        Add(Views, root);
        Add(ObjectTypes, types).Refer(Organizes, space[BaseObjectType]);
        Add(VariableTypes, types).Refer(Organizes, space[BaseVariableType]);
        Add(DataTypes, types).Refer(Organizes, space[BaseDataType]);
        Add(ReferenceTypes, types).Refer(Organizes, space[References]);
        space.AddObject(space[DataTypes], Organizes, new(0, 93), new(0, "OPC Binary"), DataTypeSystemType);

        Node Add(StandardNode folder, Node? parent) =>
            space.AddObject(parent, Organizes, folder, new(0, folder.ToString()), FolderType);
    }

    private Node AddType(NodeClass kind, StandardNode type, StandardNode? supertype, bool isAbstract = false) =>
        AddType(kind, type, type.ToString(), supertype is { } parent ? space[parent] : null, isAbstract);

    private Node AddType(NodeClass kind, NodeId type, string name, Node? supertype, bool isAbstract) =>
        space.Add(
            new(type, kind, new(0, name)) { Attributes = { [AttributeId.IsAbstract] = isAbstract } }, supertype, HasSubtype);
}
