using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Service.Demo;

/// <summary>The demo's plant twice over: as its file describes it to the soft sensor, and as it really is.</summary>
internal sealed class DemoPlant
{
    /// <summary>How long the feed is steady, before its upsets begin to repeat with <see cref="Cycle"/>.</summary>
    public static readonly TimeSpan Calm = TimeSpan.FromHours(1);
    public static readonly TimeSpan Cycle = TimeSpan.FromHours(2);

    private static readonly TimeSpan Step = TimeSpan.FromSeconds(5);
    private const int Cycles = 1000;

    // The sensor follows the twin's time. With this cooler, only the cycle's worst upset raises an alarm.
    private static readonly Override[] Common =
        [new("clock", """{ "tag": "Clock", "unit": "s" }"""), new("Cooler.temperature", "202 degC")];

    // Real time: a few of the plant's seconds at the demo's speed.
    private static readonly Override Scan = new("scan", "0.1 s");

    // What the plant file does not know: older catalyst, with its inlet poisoned in the second bed, and instruments as they come.
    private static readonly Override[] Reality =
    [
        new("HTS.catalyst.activity", "0.42"),
        new("LTS.catalyst.activity", "0.45"),
        new("twin", """
            {
              "noise": true,
              "actuators": [{ "variable": "Feed.SteamFlow", "lag": "15 s" }, { "variable": "Feed.Flow", "lag": "20 s" }],
              "instruments": [{ "tag": "FI100", "gain": 1.015 }, { "tag": "TI102", "offset": 0.5 }, { "tag": "TI104", "offset": -0.4 }]
            }
            """),
    ];

    private static readonly (string Variable, double Value) Poison = ("Fault.LTS.Poisoned", 0.08);

    /// <param name="shiftTrain">The shipped plant file of the two-bed train.</param>
    public DemoPlant(PlantSource shiftTrain)
    {
        Described = shiftTrain.With([.. Common, Scan]).Load();
        Real = shiftTrain.With([.. Common, .. Reality]).Load();
        Simulator = new(Real, Step);
        Simulator.Set(Simulator.Variables.IndexOf(Poison.Variable), Poison.Value);

        using var text = new StreamReader(typeof(DemoPlant).Assembly.GetManifestResourceStream("demo-upsets.json")!);
        var upsets = ScenarioFile.Read(new("demo-upsets.json", text.ReadToEnd()), Simulator);
        Simulator.Scenario.Load(
            Enumerable.Range(0, Cycles).SelectMany(cycle => upsets.Select(upset => upset with { At = Calm + cycle * Cycle + upset.At })),
            TimeSpan.Zero);
        Simulator.Start();
    }

    public PlantSpec Described { get; }

    public PlantSpec Real { get; }

    /// <summary>What the instruments of the real plant showed before.</summary>
    public AgedPast Years => new(Real, Poison.Value);

    /// <summary>Of the real plant, started.</summary>
    public Simulator Simulator { get; }
}
