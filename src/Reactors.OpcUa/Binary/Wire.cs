namespace Reactors.OpcUa.Binary;

/// <summary>Constants of the binary encoding that reader and writer share.</summary>
internal static class Wire
{
    // The first byte of a variant
    public const byte TypeBits = 0x3F;
    public const byte HasDimensions = 0x40;
    public const byte IsArray = 0x80;

    // The first byte of a localized text
    public const byte HasLocale = 1;
    public const byte HasText = 2;

    // The body of an extension object
    public const byte NoBody = 0;
    public const byte BinaryBody = 1;
    public const byte XmlBody = 2;

    public static DateTimeOffset Epoch { get; } = new(1601, 1, 1, 0, 0, 0, TimeSpan.Zero);
}

internal enum NodeIdForm : byte
{
    TwoByte,
    FourByte,
    Numeric,
    String,
    Guid,
    Opaque,
    HasServerIndex = 0x40,
    HasNamespaceUri = 0x80,
}

[Flags]
internal enum DataValueParts : byte
{
    Value = 0x01,
    Status = 0x02,
    SourceTimestamp = 0x04,
    ServerTimestamp = 0x08,
    SourcePicoseconds = 0x10,
    ServerPicoseconds = 0x20,
}

[Flags]
internal enum DiagnosticParts : byte
{
    StringTableIndexes = 0x0F,
    AdditionalInfo = 0x10,
    InnerStatus = 0x20,
    InnerDiagnostics = 0x40,
}
