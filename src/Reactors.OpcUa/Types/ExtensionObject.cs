namespace Reactors.OpcUa.Types;

/// <summary>A structure in its encoded form. It is decoded only on demand, so an unknown one spoils nothing.</summary>
internal sealed record ExtensionObject(NodeId EncodingId, byte[] Body)
{
    public static ExtensionObject Null { get; } = new(default, []);

    public bool IsNull => EncodingId.IsNull;

    public override string ToString() => $"structure {EncodingId}";
}

/// <summary>Stands for a peer's diagnostics. We neither ask for them nor give any, so their content is skipped.</summary>
internal readonly record struct DiagnosticInfo;
