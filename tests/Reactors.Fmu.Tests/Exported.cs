using Reactors.Fmu.Packing;
using Reactors.Fmu.Running;
using Reactors.Plant.Json;

namespace Reactors.Fmu.Tests;

/// <summary>An FMU that was written and unpacked again, without its native library.</summary>
internal sealed class Exported : IDisposable
{
    private readonly ScratchFolder scratch = new();

    /// <param name="events">The items of a scenario's list.</param>
    public Exported(PlantSource source, string events = "")
    {
        var scenario = new PlantSource("story.json", $$"""{ "version": 1, "events": [{{events}}] }""");
        using (var file = File.Create(scratch.PathOf("plant.fmu")))
        {
            FmuFile.Write(file, "a <plant>", Resources.Of(source, scenario, TimeSpan.FromSeconds(1)), []);
        }

        Fmu = new(scratch.PathOf("plant.fmu"), scratch.PathOf("100 % näher"));
    }

    public UnpackedFmu Fmu { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The train with two controllers, on a coarse grid.</summary>
    public static PlantSource Controlled(params string[] overrides) =>
        PlantSource.Read(Repository.PathOf("config", "controlled-train.json"))
            .With(overrides.Concat(["HTS.strips=8", "HTS.shells=2", "LTS.strips=8", "LTS.shells=2"]).Select(Override.Parse));

    public Instance Instantiate() => new(Resources.Read(Fmu.ResourcesUri), Fmu.Token, Warnings.Add);

    public Instance Start()
    {
        var instance = Instantiate();
        instance.EndInitialisation();
        return instance;
    }

    public void Set(Instance instance, params (string Name, double Value)[] writes) =>
        instance.Set([.. writes.Select(write => Fmu[write.Name])], [.. writes.Select(write => write.Value)]);

    public double Get(Instance instance, string name) => All(instance)[Fmu[name]];

    public double[] All(Instance instance)
    {
        var values = new double[Fmu.Variables.Count()];
        instance.Get([.. Enumerable.Range(0, values.Length).Select(reference => (uint)reference)], values);
        return values;
    }

    public void Dispose() => scratch.Dispose();
}
