using Reactors.Plant.Scanning;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <summary>Puts a twin's results on its server. Steps wait here until it is certain that they will not be undone.</summary>
internal sealed class TwinDisplay(IVariableServer server, TwinNode[] nodes)
{
    // More than any subscriber's queue holds, so one who loses steps here is told of an overflow.
    private const int MostWaiting = 2000;

    private readonly int advanceRow = Array.FindIndex(nodes, node => node.Handle == SimulationVariables.Advance.Name);
    private readonly Queue<(DateTimeOffset Stamp, ServedValue[] Values)> waiting = [];
    private (DateTimeOffset Stamp, ServedValue[] Values) shown;

    /// <summary>Notes a state that the twin passes through.</summary>
    public void Hold(DateTimeOffset stamp, ScanResult truth)
    {
        waiting.Enqueue((stamp, Values(truth)));
        if (waiting.Count > MostWaiting)
        {
            waiting.Dequeue();
        }
    }

    /// <summary>The states that were noted have been undone.</summary>
    public void Discard() => waiting.Clear();

    /// <summary>Shows the states that were noted, and then the present.</summary>
    /// <param name="isStep">Whether every subscriber with a queue must get the present too.</param>
    public void Show(DateTimeOffset stamp, ScanResult truth, bool isStep)
    {
        while (waiting.TryDequeue(out var step))
        {
            server.Show(step.Stamp, step.Values, isStep: true);
        }

        shown = (stamp, Values(truth));
        server.Show(stamp, shown.Values, isStep);
    }

    /// <summary>Shows how much of an advance is still to come. All other nodes stay as they were before it.</summary>
    public void ShowProgress(TimeSpan remaining)
    {
        shown.Values[advanceRow] = new(remaining.TotalSeconds);
        server.Show(shown.Stamp, shown.Values);
    }

    private ServedValue[] Values(ScanResult truth) => Array.ConvertAll(nodes, node => node.Kept is { } kept ? new(kept) : node.Read(truth));
}
