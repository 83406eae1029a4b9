using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Fixtures;

/// <summary>
/// The server's side of a session, with no network and a clock that the test moves: every answer comes at a known moment.
/// </summary>
internal sealed class OfflineSession : IDisposable
{
    private readonly FakeTimeProvider time = new();
    private readonly ServerLimits limits;
    private readonly WriteService writes;
    private ServerSession session;

    public OfflineSession(ServerLimits? limits = null)
    {
        this.limits = limits ??= new();
        var folder = Space.AddFolder(Space.Objects, "Plant", Space.IdOf("nsu=urn:example:plant;s=Plant"));
        Temperature = Space.AddVariable(
            folder, new(new(2, "T0"), "T0") { Writable = true, Unit = EUInformation.Of("K", "KEL"), Range = new(200, 700) });
        Count = Space.AddVariable(folder, new(new(2, "T1"), "T1") { Writable = true, Type = BuiltInType.Int16 });
        Health = Space.AddVariable(Temperature, new(new(2, "T0.Health"), "Health") { Type = BuiltInType.String });
        Space.Serve("urn:test:server", limits, time.GetUtcNow());
        Set(0);
        session = NewSession();
        writes = new(Space, KeepAsync, limits);
    }

    public AddressSpace Space { get; } = new();

    public VariableNode Temperature { get; }

    public VariableNode Count { get; }

    public VariableNode Health { get; }

    /// <summary>The answers to Publish requests, as they are given.</summary>
    public Queue<IResponse> Published { get; } = [];

    public void Set(double temperature, StatusCode status = StatusCode.Good) =>
        Space.Publish([(Temperature, new(temperature, status, time.GetUtcNow()))]);

    public TResponse Call<TResponse>(IRequest<TResponse> request)
        where TResponse : IResponse
    {
        IResponse? response = null;
        Handle(request, answer => response = answer);
        return (TResponse)response!;
    }

    public void Handle(IRequest request, Action<IResponse> reply, uint timeoutHint = 0) =>
        session.Handle(request, new(default, default, 0, 0, "", timeoutHint, ExtensionObject.Null), reply);

    public Task<WriteResponse> WriteAsync(WriteRequest request) => writes.WriteAsync(request, mayWrite: true, Cancel);

    public void Publish(int requests = 1, uint timeoutHint = 0, params SubscriptionAcknowledgement[] received)
    {
        for (var i = 0; i < requests; i++)
        {
            Handle(new PublishRequest(received), Published.Enqueue, timeoutHint);
        }
    }

    public void Wait(int milliseconds)
    {
        for (var left = TimeSpan.FromMilliseconds(milliseconds); left > TimeSpan.Zero; left -= Intervals.Tick)
        {
            time.Advance(Intervals.Tick);
        }
    }

    public void Restart()
    {
        session.Dispose();
        session = NewSession();
    }

    public void Dispose() => session.Dispose();

    // A session only compares connections, so it needs none here.
    private ServerSession NewSession() => new(null!, uint.MaxValue, Space, limits, time) { Timeout = Ample };

    private Task<IReadOnlyList<StatusCode>> KeepAsync(IReadOnlyList<NodeWrite> changes, CancellationToken cancel)
    {
        Space.Publish(changes.Select(write => (write.Variable, new DataValue(write.Value))));
        return Task.FromResult<IReadOnlyList<StatusCode>>([.. changes.Select(_ => StatusCode.Good)]);
    }
}
