using System.Net;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <summary>An <c>opc.tcp</c> address.</summary>
/// <param name="Path">Empty, or with its leading slash.</param>
internal sealed record EndpointUrl(string Host, int Port, string Path)
{
    public const int MaxLength = 4096;

    private const int DefaultPort = 4840;

    public bool IsLoopback =>
        IPAddress.TryParse(Host, out var address) ? IPAddress.IsLoopback(address) : Host == "localhost";

    public static EndpointUrl Parse(string text) => TryParse(text) ?? throw OpcUaException.Configuration(
        text.Contains('@')
            ? "An OPC UA address cannot hold a user or a password. Give them as settings of their own."
            : $"\"{OpcUaException.Quote(text)}\" is not an OPC UA address. Write it like \"opc.tcp://127.0.0.1:4840\".");

    public static EndpointUrl? TryParse(string text)
    {
        text = text.Trim();
        if (text.Length > MaxLength
            || !Uri.TryCreate(text, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "opc.tcp", Host.Length: > 0, UserInfo: "" })
        {
            return null;
        }

        // The path stays as it was typed, because servers compare it as text.
        var slash = text.IndexOf('/', "opc.tcp://".Length);
        return new(uri.DnsSafeHost, uri.Port < 0 ? DefaultPort : uri.Port, slash < 0 ? "" : text[slash..]);
    }

    public override string ToString() => $"opc.tcp://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}{Path}";
}
