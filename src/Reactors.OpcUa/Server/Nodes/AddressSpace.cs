using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>
/// What a server shows. Add the nodes, start one server on it, then publish values from any thread.
/// Publishing swaps in a whole new table, so it never waits for a client and no client sees half of it.
/// </summary>
internal sealed class AddressSpace
{
    private const string StandardNamespace = "http://opcfoundation.org/UA/";
    private const ushort OwnNamespace = 1;
    private const string Unused = "urn:reactors:unused:";

    private readonly Dictionary<NodeId, Node> nodes = [];
    private readonly List<string> namespaces = [StandardNamespace, ""];
    private readonly Lock publishing = new();
    private volatile DataValue[] values = [];
    private uint lastOwnId;
    private bool served;

    public AddressSpace() => StandardTypes.AddTo(this);

    /// <summary>Raised with the whole table for each step that is published. A handler must not wait for anything.</summary>
    public event Action<IReadOnlyList<DataValue>>? Stepped;

    /// <summary>The folder in which clients start.</summary>
    public Node Objects => this[StandardNode.Objects];

    public IReadOnlyList<string> Namespaces => namespaces;

    /// <summary>Null while the server is running.</summary>
    public ShutdownNotice? Shutdown { get; private set; }

    public IEnumerable<Node> Nodes => nodes.Values;

    public Node this[NodeId id] => nodes[id];

    public Node? Find(NodeId id) => nodes.GetValueOrDefault(id);

    /// <summary>The index of a namespace, which is added if it is new. The first to be added gets 2.</summary>
    public ushort AddNamespace(string uri)
    {
        if (!namespaces.Contains(uri))
        {
            namespaces.Add(uri);
        }

        return (ushort)namespaces.IndexOf(uri);
    }

    /// <summary>
    /// The node id for text such as <c>nsu=urn:plant;s=TI100</c> or <c>ns=4;i=7</c>. Its namespace is added if need be.
    /// </summary>
    public NodeId IdOf(string text)
    {
        var id = ExpandedNodeId.Parse(text);
        while (namespaces.Count <= id.NodeId.NamespaceIndex)
        {
            namespaces.Add($"{Unused}{namespaces.Count}");
        }

        return id.NamespaceUri is { } uri ? id.NodeId with { NamespaceIndex = AddNamespace(uri) } : id.NodeId;
    }

    /// <summary>Adds a folder. Without an id it gets one of the server's own, and a name in its parent's namespace.</summary>
    public Node AddFolder(Node parent, string name, NodeId? id = null)
    {
        var nameIndex = id?.NamespaceIndex ?? Math.Max(parent.BrowseName.NamespaceIndex, OwnNamespace);
        return AddObject(parent, StandardNode.Organizes, id ?? NewOwnId(), new(nameIndex, name), StandardNode.FolderType);
    }

    /// <summary>
    /// Adds a variable to a folder or to another variable. It reads BadWaitingForInitialData until it is published.
    /// </summary>
    public VariableNode AddVariable(Node parent, VariableDefinition definition)
    {
        var variable = NewVariable(definition);
        var kind = definition switch
        {
            { Range: not null } => StandardNode.AnalogItemType,
            { Unit: not null } => StandardNode.BaseAnalogType,
            _ => StandardNode.BaseDataVariableType,
        };
        Add(variable, parent, StandardNode.HasComponent, kind);
        AddProperty(variable, "EURange", StandardNode.Range, definition.Range);
        AddProperty(variable, "EngineeringUnits", StandardNode.EUInformation, definition.Unit);
        return variable;
    }

    /// <summary>Adds an array of Doubles, of which only some elements need be in use. The others read NaN.</summary>
    /// <param name="elements">By index. The first gives the array its id and name.</param>
    public VariableNode AddArray(Node parent, IReadOnlyDictionary<int, VariableDefinition> elements)
    {
        var first = elements.Values.First();
        VariableNode?[] parts =
            [.. Enumerable.Range(0, elements.Keys.Max() + 1).Select(i => elements.TryGetValue(i, out var one) ? NewVariable(one) : null)];
        var isWritable = elements.Values.Any(element => element.Writable);
        var array = new VariableNode(first.Id, new(first.Id.NamespaceIndex, first.Name), BuiltInType.Double, isArray: true, isWritable)
        {
            Elements = parts,
            ValueIn = snapshot => AttributeReader.Join(parts, snapshot),
        };
        Add(array, parent, StandardNode.HasComponent, StandardNode.BaseDataVariableType);
        return array;
    }

    /// <summary>Replaces many values in one step. A number is converted to its variable's type, or reads BadOutOfRange.</summary>
    /// <param name="isStep">Whether monitored items with a queue get these values, however soon others replace them.</param>
    public void Publish(IEnumerable<(VariableNode Variable, DataValue Value)> changes, bool isStep = false)
    {
        lock (publishing)
        {
            if (Shutdown is not null)
            {
                return;
            }

            DataValue[] next = [.. values];
            foreach (var (variable, value) in changes)
            {
                next[variable.Slot] = Conform(value, variable.Type);
            }

            values = next;
            if (isStep)
            {
                Stepped?.Invoke(next);
            }
        }
    }

    /// <summary>Shows the notice in the server's status, and turns every value bad for good.</summary>
    public void ShutDown(ShutdownNotice notice, DateTimeOffset now)
    {
        lock (publishing)
        {
            Shutdown = notice;
            values = [.. values.Select(_ => new DataValue(default, StatusCode.BadOutOfService, now))];
        }
    }

    public Snapshot TakeSnapshot(DateTimeOffset now) => new(values, now);

    public Node AddObject(Node? parent, StandardNode reference, NodeId id, QualifiedName name, StandardNode type) =>
        Add(
            new Node(id, NodeClass.Object, name) { Attributes = { [AttributeId.EventNotifier] = (byte)0 } }, parent, reference,
            type);

    public Node Add(Node node, Node? parent, StandardNode reference, StandardNode? type = null)
    {
        if (served)
        {
            throw new InvalidOperationException("An address space takes no more nodes once a server has started on it.");
        }

        if (!nodes.TryAdd(node.Id, node))
        {
            throw OpcUaException.Configuration($"Two nodes have the id {ExpandedNodeId.Portable(node.Id, namespaces)}.");
        }

        parent?.Refer(reference, node);
        if (type is { } definition)
        {
            node.Refer(StandardNode.HasTypeDefinition, this[definition]);
        }

        return node;
    }

    /// <summary>Completes the address space for the server that is about to show it.</summary>
    public void Serve(string applicationUri, ServerLimits limits, DateTimeOffset start)
    {
        namespaces[OwnNamespace] = applicationUri;
        new ServerObject(this, start).Add(limits);
        served = true;
    }

    /// <summary>A value as a variable of that type shows it.</summary>
    public static DataValue Conform(DataValue value, BuiltInType type)
    {
        // The specification allows no value beside a bad status.
        if (value.Status.IsBad || value.Value.Type == BuiltInType.Null)
        {
            return value with { Value = default };
        }

        if (value.Value.Type == type)
        {
            return value;
        }

        var number = value.Value.ToNumber()
            ?? throw new ArgumentException($"A {type} variable cannot hold a {value.Value.Type}.");
        return Variant.FromNumber(number, type) is { } converted
            ? value with { Value = converted }
            : value with { Value = default, Status = StatusCode.BadOutOfRange };
    }

    private VariableNode NewVariable(VariableDefinition definition)
    {
        var (id, slot) = (definition.Id, values.Length);
        values = [.. values, DataValue.Missing(StatusCode.BadWaitingForInitialData)];
        return new(id, new(id.NamespaceIndex, definition.Name), definition.Type, isArray: false, definition.Writable, definition.History)
        {
            Description = definition.Description,
            Type = definition.Type,
            IsSwitch = definition.IsSwitch,
            Range = definition.Range,
            Slot = slot,
            ValueIn = snapshot => snapshot.Values[slot],
        };
    }

    // GUIDs, so that they cannot meet an id that a user has chosen; counted, so that they are the same after a restart.
    private NodeId NewOwnId() => new(OwnNamespace, new Guid(++lastOwnId, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));

    private void AddProperty(VariableNode owner, string name, StandardNode dataType, object? structure)
    {
        if (structure is not null)
        {
            var value = new DataValue(Structures.Wrap(structure));
            var id = new NodeId(OwnNamespace, $"{owner.Id}#{name}");
            Add(
                new VariableNode(id, new(0, name), dataType) { ValueIn = _ => value }, owner, StandardNode.HasProperty,
                StandardNode.PropertyType);
        }
    }
}
