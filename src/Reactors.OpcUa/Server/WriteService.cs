using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>A write that has passed the checks of access and type. Its value has the variable's own type.</summary>
internal readonly record struct NodeWrite(VariableNode Variable, Variant Value)
{
    /// <summary>The value of a numeric variable. It may be NaN or infinite, if that is what the client wrote.</summary>
    public double Number => Value.ToNumber() ?? double.NaN;

    /// <summary>Whether its request has other writes, which did not pass those checks.</summary>
    public bool IsBesideRefusal { get; init; }
}

/// <summary>
/// Carries out the writes of one request, and returns a status for each. The server stores nothing itself: publish what should
/// be read back. It may take long. A session's calls come one at a time and in order; other sessions' come concurrently.
/// </summary>
/// <param name="cancel">Set when the request is about to time out, the client's connection ends or the server stops.</param>
internal delegate Task<IReadOnlyList<StatusCode>> WriteHandler(IReadOnlyList<NodeWrite> writes, CancellationToken cancel);

/// <summary>The Write service (OPC 10000-4, 5.10.4).</summary>
internal sealed class WriteService(AddressSpace space, WriteHandler? handler, ServerLimits limits)
{
    public async Task<WriteResponse> WriteAsync(WriteRequest request, bool mayWrite, CancellationToken cancel)
    {
        var checks = Operations.Map(request.NodesToWrite, limits.MaxOperations, item => Check(item, mayWrite));
        bool hasRefusal = Array.Exists(checks, check => !check.Status.IsGood);
        NodeWrite[] writes =
            [.. checks.Where(check => check.Status.IsGood).Select(check => check.Write with { IsBesideRefusal = hasRefusal })];
        var results = new Queue<StatusCode>(writes.Length > 0 ? await handler!(writes, cancel) : []);
        return new([.. checks.Select(check => check.Status.IsGood ? results.Dequeue() : check.Status)], []);
    }

    /// <summary>Any number is taken that the variable can hold: clients differ in which type they give a typed "5".</summary>
    private static (StatusCode, NodeWrite) Convert(VariableNode variable, Variant value)
    {
        if (value.Type == variable.Type && !value.IsArray)
        {
            return (StatusCode.Good, new(variable, value));
        }

        bool isStrayBoolean = value.Type == BuiltInType.Boolean && !variable.IsSwitch;
        if (isStrayBoolean || !Variant.IsNumeric(variable.Type) || value.ToNumber() is not { } number)
        {
            return (StatusCode.BadTypeMismatch, default);
        }

        var mayRound = variable.Type is BuiltInType.Float or BuiltInType.Double;
        return Variant.FromNumber(number, variable.Type) is { } converted && (mayRound || converted.ToNumber() == number)
            ? (StatusCode.Good, new(variable, converted))
            : (StatusCode.BadOutOfRange, default);
    }

    private (StatusCode Status, NodeWrite Write) Check(WriteValue item, bool mayWrite)
    {
        var target = new AttributeReader(space, new(item.NodeId, item.AttributeId, item.IndexRange));
        if (target.Status.IsBad)
        {
            return (target.Status, default);
        }

        if ((target.Element ?? target.Variable) is not { Writable: true } variable || handler is null)
        {
            return (StatusCode.BadNotWritable, default);
        }

        if (!mayWrite)
        {
            return (StatusCode.BadUserAccessDenied, default);
        }

        // Timestamps pass unheeded, as some clients always send them. A quality that we would lose does not.
        // An array is written one element at a time.
        var isPartOrArray = target.Element is null && (item.IndexRange.Length > 0 || variable.Elements.Count > 0);
        if (isPartOrArray || !item.Value.Status.IsGood)
        {
            return (StatusCode.BadWriteNotSupported, default);
        }

        var value = item.Value.Value;
        var element = target.Element is not null && value.Value is object?[] { Length: 1 } one ? one[0] : null;
        return Convert(variable, element is null ? value : value with { Value = element });
    }
}
