using System.Threading.Channels;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>
/// A connection's responses, in order. Adding one never waits. A client that does not take them holds up only its own
/// next request, and is dropped when one has waited too long.
/// </summary>
internal sealed class Outbox(SecureChannel channel, TimeSpan patience, TimeProvider time) : IDisposable
{
    // Requests without a sent response, waiting Publish requests among them.
    private const int MaxUnanswered = 256;

    // While the socket has room, a response leaves on the thread that adds it: waking another would cost more than the sending.
    private readonly Channel<Item> queue =
        System.Threading.Channels.Channel.CreateUnbounded<Item>(new() { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly SemaphoreSlim room = new(MaxUnanswered);
    private volatile Task lastSent = Task.CompletedTask;

    /// <summary>Waits until earlier responses have left, and reserves room for one more.</summary>
    public async Task ReserveAsync(CancellationToken cancel)
    {
        await lastSent.WaitAsync(cancel);
        await room.WaitAsync(cancel);
    }

    /// <param name="maxSize">In bytes; zero for no limit but the channel's.</param>
    public void Add(uint requestId, uint requestHandle, IResponse response, uint maxSize)
    {
        var item = new Item(requestId, requestHandle, response, maxSize);
        lastSent = item.Sent.Task;
        queue.Writer.TryWrite(item);
    }

    public async Task SendAllAsync(CancellationToken cancel)
    {
        await foreach (var item in queue.Reader.ReadAllAsync(cancel))
        {
            try
            {
                await SendAsync(MessageType.Message, item.RequestId, item.RequestHandle, item.Response, item.MaxSize);
            }
            catch (OpcUaException error) when (error.Status == StatusCode.BadResponseTooLarge)
            {
                await SendAsync(
                    MessageType.Message, item.RequestId, item.RequestHandle, new ServiceFault { Status = error.Status });
            }

            room.Release();
            item.Sent.SetResult();
        }
    }

    public async Task SendAsync(MessageType type, uint requestId, uint requestHandle, IResponse response, uint maxSize = 0)
    {
        var body = Envelope.Encode(response, requestHandle, time.GetUtcNow());
        if (maxSize > 0 && body.Length > maxSize)
        {
            throw new OpcUaException(StatusCode.BadResponseTooLarge);
        }

        using var deadline = new CancellationTokenSource(patience, time);
        await channel.SendAsync(type, requestId, body, deadline.Token);
    }

    public void Dispose() => room.Dispose();

    private sealed record Item(uint RequestId, uint RequestHandle, IResponse Response, uint MaxSize)
    {
        public TaskCompletionSource Sent { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
