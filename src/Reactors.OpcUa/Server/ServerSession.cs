using System.Collections.Concurrent;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Server.Subscriptions;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>
/// One client's session, and the services that need one. It has a lock and a clock of its own, so that sessions never wait for
/// each other. Nothing under the lock waits for the network: a reply only joins its connection's queue.
/// </summary>
internal sealed partial class ServerSession : IDisposable
{
    private readonly Lock gate = new();
    private readonly AddressSpace space;
    private readonly ServerLimits limits;
    private readonly TimeProvider time;
    private readonly Browser browser;
    private readonly HistoryService history;
    private readonly Publisher publisher;
    private readonly MonitoredItemService items;
    private readonly ConcurrentQueue<IReadOnlyList<DataValue>> steps = [];
    private ITimer? ticker;
    private Task lastSlowCall = Task.CompletedTask;
    private long lastContact;
    private bool closed;

    public ServerSession(
        ServerConnection connection, uint maxResponseSize, AddressSpace space, ServerLimits limits, TimeProvider time)
    {
        (Connection, MaxResponseSize) = (connection, maxResponseSize);
        (this.space, this.limits, this.time) = (space, limits.Within(maxResponseSize), time);
        browser = new(space, this.limits);
        history = new(space, this.limits);
        publisher = new(this.limits, time);
        items = new(publisher, space, limits);
        lastContact = time.GetTimestamp();
    }

    public NodeId Token { get; } = new(0, SecurityPolicy.NewNonce());

    /// <summary>What the next ActivateSession must sign.</summary>
    public byte[] Nonce { get; private set; } = SecurityPolicy.NewNonce();

    public required TimeSpan Timeout { get; init; }

    /// <summary>Of the client. On a secure channel it is the one in the client's certificate.</summary>
    public string ApplicationUri { get; init; } = "";

    /// <summary>In bytes.</summary>
    public uint MaxResponseSize { get; }

    public ServerConnection Connection { get; private set; }

    /// <summary>Null until the session is activated.</summary>
    public ServerUser? User { get; private set; }

    /// <summary>The token by which the user logged in.</summary>
    public ExtensionObject Login { get; private set; } = ExtensionObject.Null;

    public TimeSpan Silence => time.GetElapsedTime(Volatile.Read(ref lastContact));

    /// <summary>A client that waits for its write or its history is not silent.</summary>
    public bool HasExpired => Silence > Timeout && lastSlowCall.IsCompleted;

    public bool HasSubscriptions
    {
        get
        {
            lock (gate)
            {
                return publisher.Subscriptions.Count > 0;
            }
        }
    }

    private bool MayWrite => User is { CanWrite: true };

    public void Activate(ServerConnection connection, ServerUser user, ExtensionObject login)
    {
        lock (gate)
        {
            Abandon(Connection == connection ? null : Connection);
            (Connection, User, Login, Nonce) = (connection, user, login, SecurityPolicy.NewNonce());
            Touch();
        }
    }

    /// <summary>Drops the Publish requests of a connection that has ended, so that no message goes to waste on them.</summary>
    public void Abandon(ServerConnection? connection)
    {
        lock (gate)
        {
            if (Connection == connection)
            {
                publisher.Release(StatusCode.BadSecureChannelIdInvalid);
            }
        }
    }

    public void Handle(IRequest request, RequestHeader header, Action<IResponse> reply)
    {
        lock (gate)
        {
            Touch();
            if (closed)
            {
                throw new OpcUaException(StatusCode.BadSessionClosed);
            }

            if (request is PublishRequest publish)
            {
                publisher.Publish(publish, header.TimeoutHint, reply);
            }
            else
            {
                reply(Answer(request, CatchUp()));
            }

            StartTicking();
        }
    }

    public Task<IResponse> WriteAsync(WriteService service, WriteRequest request, CancellationToken cancel)
    {
        var mayWrite = MayWrite;
        return InTurnAsync(async () => await service.WriteAsync(request, mayWrite, cancel), cancel);
    }

    public Task<IResponse> ReadHistoryAsync(HistoryReadRequest request, CancellationToken cancel) =>
        InTurnAsync(() => Task.FromResult<IResponse>(history.Read(request, cancel)), cancel);

    public void ShutDown()
    {
        lock (gate)
        {
            publisher.ShutDown(CatchUp(), MayWrite);
        }
    }

    /// <summary>Serves no more requests. Its subscriptions go on sampling for their lifetime, or until it is disposed.</summary>
    public void Close()
    {
        lock (gate)
        {
            closed = true;
            publisher.Release(StatusCode.BadSessionClosed);
        }
    }

    public void Dispose()
    {
        Close();
        lock (gate)
        {
            ticker?.Dispose();
            space.Stepped -= steps.Enqueue;
        }
    }

    /// <summary>Runs a call that may take long after this session's earlier ones, and off the thread that reads its requests.</summary>
    private Task<IResponse> InTurnAsync(Func<Task<IResponse>> call, CancellationToken cancel)
    {
        lock (gate)
        {
            Touch();
            var answer = AfterAsync(lastSlowCall);
            lastSlowCall = answer;
            return answer;
        }

        async Task<IResponse> AfterAsync(Task earlier)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            cancel.ThrowIfCancellationRequested();
            var response = await call();
            Touch();
            return response;
        }
    }

    private void StartTicking()
    {
        if (ticker is null && !closed && publisher.Subscriptions.Count > 0)
        {
            space.Stepped += steps.Enqueue;
            ticker = time.CreateTimer(_ => Tick(), null, Intervals.Tick, Intervals.Tick);
        }
    }

    private void Touch() => Volatile.Write(ref lastContact, time.GetTimestamp());

    private IResponse Answer(IRequest request, Snapshot snapshot) => request switch
    {
        ReadRequest read => Read(read, snapshot),
        BrowseRequest browse => browser.Browse(browse),
        BrowseNextRequest next => browser.BrowseNext(next),
        TranslateBrowsePathsToNodeIdsRequest translate => browser.Translate(translate),
        RegisterNodesRequest register =>
            new RegisterNodesResponse(Operations.Map(register.NodesToRegister, limits.MaxOperations, id => id)),
        UnregisterNodesRequest => new UnregisterNodesResponse(),
        CreateSubscriptionRequest create => publisher.Create(create),
        ModifySubscriptionRequest modify => publisher.Modify(modify),
        SetPublishingModeRequest mode => publisher.SetPublishingMode(mode),
        DeleteSubscriptionsRequest delete => publisher.Delete(delete),
        RepublishRequest republish => publisher.Republish(republish),
        CreateMonitoredItemsRequest create => items.Create(create, snapshot, MayWrite),
        ModifyMonitoredItemsRequest modify => items.Modify(modify),
        SetMonitoringModeRequest mode => items.SetMode(mode, snapshot, MayWrite),
        DeleteMonitoredItemsRequest delete => items.Delete(delete),
        _ => throw new OpcUaException(StatusCode.BadServiceUnsupported),
    };

    private ReadResponse Read(ReadRequest request, Snapshot snapshot)
    {
        AttributeReader.Demand(request.TimestampsToReturn);
        return request.MaxAge < 0
            ? throw new OpcUaException(StatusCode.BadMaxAgeInvalid)
            : new(Operations.Map(request.NodesToRead, limits.MaxOperations, ReadOne), []);

        DataValue ReadOne(ReadValueId item) =>
            AttributeReader.Stamp(
                new AttributeReader(space, item).Read(snapshot, MayWrite), request.TimestampsToReturn, snapshot.Now);
    }

    /// <summary>Samples the steps since the last call, and returns values that are no older than those.</summary>
    private Snapshot CatchUp()
    {
        while (true)
        {
            var latest = space.TakeSnapshot(time.GetUtcNow());
            if (!steps.TryDequeue(out var values))
            {
                return latest;
            }

            foreach (var subscription in publisher.Subscriptions)
            {
                subscription.Step(latest with { Values = values }, MayWrite);
            }
        }
    }

    private void Tick()
    {
        // A tick that finds the session busy is skipped: waiting would pile up threads, and the next one catches up.
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            publisher.Tick(CatchUp(), MayWrite);
        }
        finally
        {
            gate.Exit();
        }
    }
}
