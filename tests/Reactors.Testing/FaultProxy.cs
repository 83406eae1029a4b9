using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Reactors.Testing;

/// <summary>One OPC UA chunk on its way through a <see cref="FaultProxy"/>.</summary>
/// <param name="Connection">Counts the proxy's connections from 1.</param>
public sealed record ProxiedChunk(int Connection, bool ToServer, byte[] Bytes)
{
    /// <summary>HEL, ACK, ERR, OPN, MSG or CLO.</summary>
    public string Type => Encoding.ASCII.GetString(Bytes, 0, 3);
}

/// <summary>A bad network between an OPC UA client and a server on 127.0.0.1.</summary>
public sealed class FaultProxy : IAsyncDisposable
{
    private const int HeaderSize = 8;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> sockets = [];
    private readonly CancellationTokenSource stopping = new();
    private readonly int serverPort;
    private readonly Task accepting;
    private volatile bool isCut;
    private volatile bool isSilent;

    public FaultProxy(int serverPort)
    {
        this.serverPort = serverPort;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        accepting = Task.Run(AcceptAllAsync);
    }

    public int Port { get; }

    public string Endpoint => $"opc.tcp://127.0.0.1:{Port}";

    /// <summary>How long each chunk is held, in either direction.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>What to pass on in place of a chunk: nothing, an altered one, or the same one twice.</summary>
    public Func<ProxiedChunk, IEnumerable<byte[]>>? Tamper { get; set; }

    /// <summary>Every chunk so far, as it arrived.</summary>
    public ConcurrentQueue<ProxiedChunk> Recorded { get; } = new();

    /// <summary>Closes every connection, and each new one at once, until <see cref="Restore"/>.</summary>
    public void Cut()
    {
        isCut = true;
        while (sockets.TryTake(out var socket))
        {
            socket.Dispose();
        }
    }

    /// <summary>
    /// Pulls the cable: connections look open, but nothing passes until <see cref="Restore"/>, not even a hang-up.
    /// </summary>
    public void Silence() => isSilent = true;

    /// <summary>Ends a cut, a silence and a delay. What a silence held up then arrives, as it would over TCP.</summary>
    public void Restore() => (isCut, isSilent, Delay) = (false, false, TimeSpan.Zero);

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        Cut();
        await accepting;
        listener.Dispose();
        stopping.Dispose();
    }

    private static bool IsEnd(Exception error) =>
        error is IOException or SocketException or InvalidOperationException or OperationCanceledException;

    private async Task AcceptAllAsync()
    {
        var connections = new List<Task>();
        try
        {
            while (true)
            {
                connections.Add(RelayAsync(await listener.AcceptTcpClientAsync(stopping.Token), connections.Count + 1));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(connections);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int connection)
    {
        using var client = accepted;
        using var server = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        client.NoDelay = true;
        sockets.Add(client);
        sockets.Add(server);
        try
        {
            if (!isCut)
            {
                await server.ConnectAsync(IPAddress.Loopback, serverPort, stopping.Token);
                var (near, far) = (client.GetStream(), server.GetStream());
                await Task.WhenAll(
                    PumpAsync(near, far, connection, toServer: true), PumpAsync(far, near, connection, toServer: false));
            }
        }
        catch (Exception error) when (IsEnd(error))
        {
            // The server is down, so the client is hung up on.
        }
    }

    private async Task PumpAsync(NetworkStream from, NetworkStream to, int connection, bool toServer)
    {
        try
        {
            while (await ReadChunkAsync(from) is { } bytes)
            {
                var chunk = new ProxiedChunk(connection, toServer, bytes);
                Recorded.Enqueue(chunk);
                await HoldAsync();
                foreach (var passed in Tamper?.Invoke(chunk) ?? [bytes])
                {
                    await to.WriteAsync(passed, stopping.Token);
                }
            }

            await HoldAsync();
            to.Socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (IsEnd(error))
        {
            // The other pump passes on what is left, and then the hang-up.
        }
    }

    private async Task HoldAsync()
    {
        await Task.Delay(Delay, stopping.Token);
        while (isSilent)
        {
            await Task.Delay(20, stopping.Token);
        }
    }

    /// <summary>Null when the sender has hung up.</summary>
    private async Task<byte[]?> ReadChunkAsync(NetworkStream from)
    {
        try
        {
            var chunk = new byte[HeaderSize];
            await from.ReadExactlyAsync(chunk, stopping.Token);
            Array.Resize(ref chunk, BinaryPrimitives.ReadInt32LittleEndian(chunk.AsSpan(4)));
            await from.ReadExactlyAsync(chunk.AsMemory(HeaderSize), stopping.Token);
            return chunk;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
