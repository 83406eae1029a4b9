using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Plant.Tests.Simulation;

/// <summary>A simulator of one small bed with its instruments, driven by names and seconds.</summary>
internal sealed class Rig
{
    /// <param name="overrides">As for <c>--set</c>.</param>
    public Rig(params string[] overrides)
        : this(Source("aged.json", overrides))
    {
    }

    public Rig(PlantSource source)
    {
        Plant = source.Load();
        Simulator = new(Plant, TimeSpan.FromSeconds(1));
        Simulator.Start();
    }

    public PlantSpec Plant { get; }

    public Simulator Simulator { get; }

    public double[] State
    {
        get
        {
            var state = new double[Simulator.StateLength];
            Simulator.Save(state);
            return state;
        }
    }

    public double this[string name]
    {
        get => Simulator[Simulator.Variables.IndexOf(name)];
        set => Simulator.Set(Simulator.Variables.IndexOf(name), value);
    }

    public static PlantSource Source(string name, params string[] overrides) =>
        PlantSource.Read(Repository.Case(name))
            .With([new("HTS.strips", "12"), new("HTS.shells", "3"), .. overrides.Select(Override.Parse)]);

    /// <param name="events">The items of a scenario's list.</param>
    public Rig Play(string events)
    {
        Simulator.Scenario.Load(
            ScenarioFile.Read(new("story.json", $$"""{ "version": 1, "events": [{{events}}] }"""), Simulator), TimeSpan.Zero);
        return this;
    }

    public Rig Advance(double seconds)
    {
        Simulator.Advance(Grid.FromSeconds(seconds));
        return this;
    }

    /// <summary>A variable after each of so many seconds.</summary>
    public double[] Record(string name, int seconds) => [.. Enumerable.Range(0, seconds).Select(_ => Advance(1)[name])];
}
