using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Protocol;

/// <summary>One node-opcua client and one plant for a class of tests, each started by the first test that needs it.</summary>
public sealed class NodePeers : IAsyncDisposable
{
    private NodeClient? client;
    private NodePlant? plant;
    private NodePlantSettings? running;

    public ScratchFolder Scratch { get; } = new();

    public NodeClient Client => client ??= NodeClient.Start();

    /// <summary>The plant, restarted unless it already runs with these very settings.</summary>
    public async Task<NodePlant> PlantAsync(NodePlantSettings settings)
    {
        if (plant is null)
        {
            plant = await NodePlant.StartAsync(settings);
        }
        else if (!ReferenceEquals(running, settings))
        {
            await plant.RestartAsync(settings);
        }

        running = settings;
        return plant;
    }

    public async ValueTask DisposeAsync()
    {
        await (client?.DisposeAsync() ?? default);
        await (plant?.DisposeAsync() ?? default);
        Scratch.Dispose();
    }
}

/// <summary>These tests take turns, and so share the two processes.</summary>
[CollectionDefinition]
public sealed class WithNodePeers : ICollectionFixture<NodePeers>;
