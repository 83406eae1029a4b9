using System.Collections.Concurrent;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;

namespace Reactors.OpcUa.Tests.Fixtures;

/// <summary>The options of a server and a client that trust each other. The server offers all security but None.</summary>
internal sealed class SecurePair : IDisposable
{
    public const string Password = "s3cr3t-pässword";

    public SecurePair()
    {
        (ServerIdentity, ClientIdentity) = (Identity("server"), Identity("client"));
        Server = ServedTags.Open with
        {
            Security = [.. ChannelSecurity.All.Where(security => security.Policy.IsSecure)],
            Certificates = Certificates(ServerIdentity, ClientIdentity.CertificateFile),
            OnWarning = Warnings.Enqueue,
        };
    }

    public ScratchFolder Scratch { get; } = new();

    public TestIdentity ServerIdentity { get; }

    public TestIdentity ClientIdentity { get; }

    public ServerOptions Server { get; }

    public ConcurrentQueue<string> Warnings { get; } = new();

    public static CertificateOptions Certificates(TestIdentity own, params string[] trust) => new(own.Folder()) { Trust = trust };

    public TestIdentity Identity(string name, TestIdentity? issuer = null, bool expired = false) =>
        TestIdentity.Create(Scratch.Root, name, issuer: issuer, expired: expired);

    public ClientOptions Client(string endpoint) => Unsecured(endpoint) with
    {
        Policy = null,
        Certificates = Certificates(ClientIdentity, ServerIdentity.CertificateFile),
    };

    public void Dispose() => Scratch.Dispose();
}
