using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>Serves an address space over <c>opc.tcp</c> until it is disposed.</summary>
internal sealed class OpcUaServer : IAsyncDisposable
{
    private const int MaxWarningsPerSweep = 5;
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly ServerOptions options;
    private readonly AddressSpace space;
    private readonly TimeProvider time;
    private readonly ServerSecurity security;
    private readonly Socket listener;
    private readonly Dispatcher dispatcher;
    private readonly ITimer sweeper;
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<ServerConnection, Task> connections = new();
    private readonly Task accepting;
    private int recentWarnings;

    private OpcUaServer(ServerOptions options, AddressSpace space, WriteHandler? onWrite, TimeProvider time)
    {
        (this.options, this.space, this.time) = (options, space, time);
        var url = EndpointUrl.Parse(options.Endpoint);
        var address = Resolve(url);
        var everywhere = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
        security = new(options, everywhere ? null : url.Host, IPAddress.IsLoopback(address), time);
        listener = Listen(new(address, url.Port), url);
        url = url with { Host = everywhere ? Dns.GetHostName() : url.Host, Port = ((IPEndPoint)listener.LocalEndPoint!).Port };
        (Url, Port) = (url.ToString(), url.Port);
        space.Serve(
            security.Own?.ApplicationUri ?? OwnCertificate.DefaultUri(options.ApplicationName), options.Limits, time.GetUtcNow());
        dispatcher = new(options, url, security, space, onWrite, time);
        sweeper = time.CreateTimer(_ => Sweep(), null, SweepInterval, SweepInterval);
        accepting = Task.Run(AcceptAllAsync);
    }

    /// <summary>The address for clients, with the port that was really taken.</summary>
    public string Url { get; }

    public int Port { get; }

    public int SessionCount => dispatcher.Sessions.All.Count;

    /// <summary>
    /// Listens by the time it returns. Throws <see cref="OpcUaException"/> if the options are wrong or the port is taken.
    /// </summary>
    /// <param name="onWrite">Null makes the server read-only.</param>
    public static OpcUaServer Start(ServerOptions options, AddressSpace space, WriteHandler? onWrite, TimeProvider time) =>
        new(options, space, onWrite, time);

    /// <summary>Tells the clients that the server is about to be disposed, and waits a while for them to hear it and leave.</summary>
    public async Task AnnounceShutdownAsync(string reason, TimeSpan notice)
    {
        await stopping.CancelAsync();
        space.ShutDown(new(time.GetUtcNow() + notice, reason), time.GetUtcNow());
        var sessions = dispatcher.Sessions.All.ToList();
        sessions.ForEach(session => session.ShutDown());
        var served = sessions.Select(session => connections.GetValueOrDefault(session.Connection)).OfType<Task>();
        await Task.WhenAll(served).WaitAsync(notice, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        listener.Dispose();
        await sweeper.DisposeAsync();
        foreach (var connection in connections.Keys)
        {
            connection.End();
        }

        await Task.WhenAll(connections.Values);
        dispatcher.Sessions.Clear();
    }

    private static IPAddress Resolve(EndpointUrl url)
    {
        try
        {
            return IPAddress.TryParse(url.Host, out var address)
                ? address
                : Dns.GetHostAddresses(url.Host).OrderBy(found => found.AddressFamily).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            // Not a wrong setting for certain: just after a boot, names may not resolve yet.
            throw new OpcUaException(StatusCode.BadResourceUnavailable, $"Cannot listen on {url}: the host name is unknown.", error);
        }
    }

    private static Socket Listen(IPEndPoint address, EndpointUrl url)
    {
        Socket? socket = null;
        try
        {
            socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (address.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(address);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            var reason = error.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? "another program uses that port. Stop it, or choose another port"
                : error.Message;
            throw new OpcUaException(StatusCode.BadResourceUnavailable, $"Cannot listen on {url}: {reason}.", error);
        }
    }

    private async Task AcceptAllAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await AdmitAsync(await listener.AcceptAsync(stopping.Token));
            }
            catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
            {
                // A client that left at once, or a lack of handles, which takes a moment to pass.
                await Task.Delay(SweepInterval / 20, time, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task AdmitAsync(Socket socket)
    {
        var stream = new NetworkStream(socket, ownsSocket: true);
        var client = socket.RemoteEndPoint;
        socket.NoDelay = true;
        if (!MakeRoom())
        {
            await using (stream)
            {
                Warn(client, $"All {options.Limits.MaxConnections} connections are in use.");
                await stream.WriteAsync(TransportError.FrameOf(StatusCode.BadTcpServerTooBusy));
                return;
            }
        }

        var connection = new ServerConnection(stream, dispatcher, security, options.Limits, time, text => Warn(client, text))
        {
            Address = ((IPEndPoint)client!).Address,
        };
        connections[connection] = Task.Run(connection.RunAsync);
    }

    /// <summary>
    /// In a full house the oldest connection with no user goes, so that silent ones cannot lock real clients out.
    /// </summary>
    private bool MakeRoom()
    {
        ForgetEndedConnections();
        var open = connections.Keys.Where(connection => !connection.HasEnded).ToList();
        if (open.Count < options.Limits.MaxConnections)
        {
            return true;
        }

        var inUse = dispatcher.Sessions.All.Where(session => session.User is not null).Select(session => session.Connection);
        var idle = open.Except(inUse).MinBy(connection => connection.Started);
        idle?.End();
        return idle is not null;
    }

    private void ForgetEndedConnections()
    {
        foreach (var ended in connections.Where(pair => pair.Value.IsCompleted))
        {
            connections.TryRemove(ended);
        }
    }

    private void Sweep()
    {
        dispatcher.Sessions.Sweep();
        ForgetEndedConnections();
        Volatile.Write(ref recentWarnings, 0);
    }

    private void Warn(EndPoint? client, string message)
    {
        if (Interlocked.Increment(ref recentWarnings) <= MaxWarningsPerSweep)
        {
            options.OnWarning?.Invoke($"OPC UA client {client}: {message}");
        }
    }
}
