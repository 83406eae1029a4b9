using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;
using Reactors.Plant;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>
/// Lays a table out under Objects by the dots in its names: <c>HTS.Hotspot</c> is Hotspot in the folder HTS, and
/// <c>HTS.Hotspot.Sigma</c> is a component of that variable.
/// </summary>
internal static class VariableTree
{
    // Common codes of UNECE Recommendation 20, by which clients know a unit (OPC 10000-8, 5.6.3).
    private static readonly Dictionary<string, string> UneceCodes = new()
    {
        ["K"] = "KEL",
        ["degC"] = "CEL",
        ["degF"] = "FAH",
        ["Pa"] = "PAL",
        ["kPa"] = "KPA",
        ["MPa"] = "MPA",
        ["bar"] = "BAR",
        ["mol/s"] = "E95",
        ["kmol/h"] = "K58",
        ["kg/s"] = "KGS",
        ["kg/h"] = "E93",
        ["t/h"] = "E18",
        ["m"] = "MTR",
        ["s"] = "SEC",
        ["W"] = "WTT",
        ["W/K"] = "D52",
        ["%"] = "P1",
        ["ppm"] = "59",
        ["1"] = "C62",
    };

    public static string NamespaceOf(string plant) => $"urn:reactors:{plant}";

    /// <returns>The nodes, in the table's order.</returns>
    public static VariableNode[] Add(AddressSpace space, string plant, IReadOnlyList<ServedVariable> table)
    {
        // Tags come first, so that the plant's namespace has the index 2, as on most plant servers, and ids by index keep their
        // place.
        var tags = table.Where(row => row.Node is not null).ToList();
        var ids = tags
            .OrderBy(tag => ExpandedNodeId.Parse(tag.Node!).NamespaceUri is null)
            .ToDictionary(tag => tag, tag => space.IdOf(tag.Node!));
        ushort own = space.AddNamespace(NamespaceOf(plant));

        var nodes = new VariableNode[table.Count];
        var byName = new Dictionary<string, Node>();
        var tagFolder = tags.Count > 0 ? space.AddFolder(space.Objects, "Tags") : null;

        // A variable's name is shorter than those of its components, so it exists before them.
        foreach (var (i, row) in table.Index().OrderBy(entry => entry.Item.Name.Count('.')))
        {
            nodes[i] = row switch
            {
                { Node: null } => space.AddVariable(ParentOf(row.Name), Define(row, new(own, row.Name), LastPart(row.Name))),
                { Index: { } index } => ArrayAt(ids[row]).Elements[index]!,
                _ => space.AddVariable(tagFolder!, Define(row, ids[row], row.Name)),
            };

            // Variables are parents, and so is a tag in the plant's own namespace: of its Health.
            if (nodes[i].Id == new NodeId(own, row.Name))
            {
                byName[row.Name] = nodes[i];
            }
        }

        return nodes;

        VariableNode ArrayAt(NodeId id) => space.Find(id) is VariableNode { Elements.Count: > 0 } array
            ? array
            : space.AddArray(tagFolder!, tags
                .Where(tag => tag.Index is not null && ids[tag] == id)
                .DistinctBy(tag => tag.Index)
                .ToDictionary(tag => tag.Index!.Value, tag => Define(tag, id, id.IdentifierText)));

        Node ParentOf(string name)
        {
            if (name.LastIndexOf('.') is not (> 0 and var dot))
            {
                return space.Objects;
            }

            string path = name[..dot];
            return byName.GetValueOrDefault(path)
                ?? (byName[path] = space.AddFolder(ParentOf(path), LastPart(path), new(own, path)));
        }
    }

    public static DataValue ToDataValue(ServedValue value, DateTimeOffset time)
    {
        var status = value.Quality switch
        {
            Quality.Stale => StatusCode.BadOutOfService,
            Quality.SensorFailed => StatusCode.BadSensorFailure,
            Quality.Failed => StatusCode.BadDeviceFailure,
            _ when value.Text is null && !double.IsFinite(value.Number) => StatusCode.BadDeviceFailure,
            Quality.Initial => StatusCode.UncertainInitialValue,
            Quality.Held => StatusCode.UncertainLastUsableValue,
            Quality.Inaccurate => StatusCode.UncertainSensorNotAccurate,
            Quality.Doubtful => StatusCode.UncertainSubNormal,
            _ => StatusCode.Good,
        };
        return new(value.Text is { } text ? (Variant)text : (Variant)value.Number, status, time);
    }

    private static string LastPart(string name) => name[(name.LastIndexOf('.') + 1)..];

    private static VariableDefinition Define(ServedVariable row, NodeId id, string browseName) => new(id, browseName)
    {
        Type = row.IsText ? BuiltInType.String : BuiltInType.Double,
        Description = row.Description,
        Writable = row.IsWritable,
        IsSwitch = row.IsSwitch,
        Unit = string.IsNullOrEmpty(row.Unit) ? null : EUInformation.Of(row.Unit, UneceCodes.GetValueOrDefault(row.Unit)),
        Range = row.Range is var (low, high) ? new(low, high) : null,
        History = row.Past is { } past ? (from, to, count) => ReadPast(past, from, to, count) : null,
    };

    private static DataValue[] ReadPast(PastValues past, DateTimeOffset from, DateTimeOffset to, int count)
    {
        try
        {
            return [.. past(from, to, count).Select(stored => ToDataValue(stored.Value, stored.Time))];
        }
        catch (JobFailedException error)
        {
            throw new OpcUaException(StatusCode.BadDataUnavailable, error.Message, error);
        }
    }
}
