using System.Globalization;
using System.Text.RegularExpressions;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>One attribute of one node as a client has named it, checked once and then read as often as needed.</summary>
internal sealed partial class AttributeReader
{
    private readonly AttributeId attribute;
    private readonly (int First, int Last)? indexRange;
    private readonly Node? node;

    public AttributeReader(AddressSpace space, ReadValueId item)
    {
        (node, attribute) = (space.Find(item.NodeId), item.AttributeId);
        indexRange = ParseRange(item.IndexRange);
        Status = Check(item);
    }

    /// <summary>Bad if there is nothing of the kind to read.</summary>
    public StatusCode Status { get; }

    /// <summary>The variable, if it is a value that is read.</summary>
    public VariableNode? Variable => attribute == AttributeId.Value ? node as VariableNode : null;

    /// <summary>The element, if it is the value of just one of an application's array that is read.</summary>
    public VariableNode? Element => indexRange is var (first, last) && first == last ? Variable?.Elements.ElementAtOrDefault(first) : null;

    /// <summary>Elements as one array, in which a bad one is NaN. The array has the status of the best.</summary>
    public static DataValue Join(IEnumerable<VariableNode?> elements, Snapshot snapshot)
    {
        var values = elements.Select(element => element?.ValueIn(snapshot)).ToList();
        var best = values.OfType<DataValue>().MinBy(value => (uint)value.Status) ?? new(default);
        object[] numbers = [.. values.Select(value => value?.Value.Value ?? double.NaN)];
        return best.Status.IsBad ? best : best with { Value = new(BuiltInType.Double, numbers) };
    }

    public static void Demand(TimestampsToReturn timestamps)
    {
        if (!Enum.IsDefined(timestamps))
        {
            throw new OpcUaException(StatusCode.BadTimestampsToReturnInvalid);
        }
    }

    /// <summary>The value with just the timestamps that the client asked for.</summary>
    public static DataValue Stamp(DataValue value, TimestampsToReturn wanted, DateTimeOffset now) => value with
    {
        SourceTimestamp = wanted is TimestampsToReturn.Source or TimestampsToReturn.Both ? value.SourceTimestamp : null,
        ServerTimestamp = wanted is TimestampsToReturn.Server or TimestampsToReturn.Both ? now : null,
    };

    public DataValue Read(Snapshot snapshot, bool mayWrite)
    {
        if (Status.IsBad)
        {
            return DataValue.Missing(Status);
        }

        if (Element is { } element)
        {
            return Join([element], snapshot);
        }

        var value = (node, attribute) switch
        {
            (VariableNode variable, AttributeId.Value) => variable.ValueIn(snapshot),
            (VariableNode variable, AttributeId.UserAccessLevel) => new(variable.AccessFor(mayWrite)),
            _ => new(node!.Read(attribute).GetValueOrDefault()),
        };
        return indexRange is var (first, last) && !value.Status.IsBad ? Slice(value, first, last) : value;
    }

    private static DataValue Slice(DataValue whole, int first, int last)
    {
        object? part = whole.Value.Value switch
        {
            object?[] items when first < items.Length => items[first..Math.Min(last + 1, items.Length)],
            string text when first < text.Length => text[first..Math.Min(last + 1, text.Length)],
            _ => null,
        };
        return part is null
            ? DataValue.Missing(StatusCode.BadIndexRangeNoData)
            : whole with { Value = whole.Value with { Value = part } };
    }

    /// <summary>
    /// An index such as "3", or a range such as "3:5" (OPC 10000-4, 7.27). We have no value of more dimensions.
    /// </summary>
    private static (int, int)? ParseRange(string? text)
    {
        if (string.IsNullOrEmpty(text) || RangeSyntax().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var first = int.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture);
        var last = parts[2].Success ? int.Parse(parts[2].ValueSpan, CultureInfo.InvariantCulture) : first;
        return parts[2].Success && last <= first ? null : (first, last);
    }

    [GeneratedRegex(@"\A([0-9]{1,9})(?::([0-9]{1,9}))?\z")]
    private static partial Regex RangeSyntax();

    private StatusCode Check(ReadValueId item)
    {
        if (node is null)
        {
            return StatusCode.BadNodeIdUnknown;
        }

        if (node.Read(attribute) is null
            && !(node is VariableNode && attribute is AttributeId.Value or AttributeId.UserAccessLevel))
        {
            return StatusCode.BadAttributeIdInvalid;
        }

        if (!string.IsNullOrEmpty(item.IndexRange) && indexRange is null)
        {
            return StatusCode.BadIndexRangeInvalid;
        }

        return item.DataEncoding.Name switch
        {
            null or "" => StatusCode.Good,
            _ when attribute != AttributeId.Value => StatusCode.BadDataEncodingInvalid,
            "Default Binary" or "DefaultBinary" => StatusCode.Good,
            _ => StatusCode.BadDataEncodingUnsupported,
        };
    }
}
