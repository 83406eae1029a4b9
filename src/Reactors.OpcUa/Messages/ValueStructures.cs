using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// Structures that appear as the values of variables: OPC 10000-5, 12 and OPC 10000-8, 5.6.

internal enum ServerState
{
    Running,
    Failed,
    NoConfiguration,
    Suspended,
    Shutdown,
    Test,
    CommunicationFault,
    Unknown,
}

[EncodingId(864)]
internal sealed record ServerStatusDataType(
    DateTimeOffset StartTime,
    DateTimeOffset CurrentTime,
    ServerState State,
    BuildInfo BuildInfo,
    uint SecondsTillShutdown,
    LocalizedText ShutdownReason);

[EncodingId(340)]
internal sealed record BuildInfo(
    string ProductUri,
    string ManufacturerName,
    string ProductName,
    string SoftwareVersion,
    string BuildNumber,
    DateTimeOffset BuildDate)
{
    public static BuildInfo Ours { get; } = new(
        "urn:reactors",
        "The Reactors authors",
        "Reactors",
        typeof(BuildInfo).Assembly.GetName().Version!.ToString(3),
        "0",
        DateTimeOffset.UnixEpoch);
}

/// <summary>The span of a value in normal operation, which displays use for their scales.</summary>
[EncodingId(886)]
internal sealed record EURange(double Low, double High);

[EncodingId(889)]
internal sealed record EUInformation(string NamespaceUri, int UnitId, LocalizedText DisplayName, LocalizedText Description)
{
    /// <summary>A unit by its symbol and, if it has one, its UNECE common code, such as "KEL" for the kelvin.</summary>
    public static EUInformation Of(string symbol, string? uneceCode = null) => new(
        "http://www.opcfoundation.org/UA/units/un/cefact",
        uneceCode?.Aggregate(0, (id, letter) => (id << 8) | letter) ?? -1,
        new(symbol),
        new(symbol));
}
