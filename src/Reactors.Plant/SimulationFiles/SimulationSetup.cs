using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.SimulationFiles;

/// <summary>The files of a run of <c>twin</c> or <c>simulate</c> beside the plant's, each null if there is none.</summary>
/// <param name="Restore">The snapshot to go on from.</param>
/// <param name="Snapshot">Where to save the state.</param>
internal sealed record SimulationFiles(string? Scenario = null, string? Restore = null, string? Snapshot = null);

/// <summary>A simulator with its scenario and its snapshots.</summary>
internal sealed class SimulationSetup
{
    private readonly SnapshotFile snapshots;
    private readonly SimulationFiles files;

    // A new snapshot may replace the one that the run began with, but none of these.
    private readonly string[] inputs;

    /// <param name="otherInputs">More files of the job, which no snapshot may replace.</param>
    /// <exception cref="BadInputException">One of the files is wrong.</exception>
    public SimulationSetup(PlantSource source, TimeSpan step, SimulationFiles files, params string?[] otherInputs)
    {
        this.files = files;
        Source = source;
        Plant = source.Load();
        Simulator = new(Plant, step);
        inputs = [.. otherInputs.Append(source.Path).Append(files.Scenario).OfType<string>()];
        snapshots = new(source, Plant, Simulator);
        if (files.Restore is { } restore)
        {
            snapshots.Restore(restore);
        }

        if (files.Scenario is { } scenario)
        {
            Simulator.Scenario.Load(
                ScenarioFile.Read(PlantSource.Read(scenario), Simulator), IsRestored ? Simulator.Time : TimeSpan.MinValue);
        }

        // A file that cannot be written is found now, and not after the run.
        if (files.Snapshot is { } snapshot)
        {
            OutputFile.Create(snapshot, inputs).Dispose();
        }
    }

    public PlantSource Source { get; }

    public PlantSpec Plant { get; }

    public Simulator Simulator { get; }

    public string? ScenarioPath => files.Scenario;

    /// <summary>The job's own files, which no result may replace.</summary>
    public string[] Files => [.. inputs, .. new[] { files.Restore, files.Snapshot }.OfType<string>()];

    /// <summary>Whether the simulator has a state already. If not, it is still to be started.</summary>
    public bool IsRestored => files.Restore is not null;

    /// <summary>Saves the state as it is then; null without a file for it.</summary>
    public Action? SaveSnapshot => files.Snapshot is not { } path ? null : () =>
    {
        using var file = OutputFile.Create(path, inputs);
        snapshots.Save(file);
    };

    /// <exception cref="BadInputException">It is one of the run's other files, or cannot be written.</exception>
    public OutputFile CreateOutput(string path) => OutputFile.CreateTable(path, Files);
}
