using Reactors.Plant.Control;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.Tests.Control;

/// <summary>
/// A plant whose answers are known. A's outlet follows A.Temperature, at first 500 K, with a lag of one minute.
/// B's outlet is about the mean of that and 400 K.
/// </summary>
internal sealed class ControlRig
{
    /// <summary>Its integral time cancels A's lag, so the closed loop is a lag of 30 s.</summary>
    public const string Pi = """
        "name": "TC", "type": "pid", "measurement": "A.Outlet.Temperature", "output": "A.Temperature", "gain": 2, "integralTime": "1 min"
        """;

    public ControlRig(params string[] controllers)
    {
        Simulator = new(Load(controllers), TimeSpan.FromSeconds(1));
        Simulator.Start();
    }

    public Simulator Simulator { get; }

    public Scorecard Scores => Simulator.Components.OfType<Scorecard>().Single();

    public double this[string name]
    {
        get => Simulator[Simulator.Variables.IndexOf(name)];
        set
        {
            Assert.Null(HolderOf(name));
            Simulator.Set(Simulator.Variables.IndexOf(name), value);
        }
    }

    /// <param name="controllers">The members of each.</param>
    public static PlantSpec Load(params string[] controllers) => new PlantSource("loops.json", $$"""
        {
          "version": 1,
          "feed": {
            "basis": "dry", "temperature": "600 K", "pressure": "5 bar", "flow": "100 mol/s", "steamFlow": "50 mol/s",
            "composition": { "CO": 0.2, "H2": 0.8 }
          },
          "units": [
            { "name": "A", "type": "cooler", "temperature": "500 K", "lag": "1 min" },
            { "name": "B", "type": "cooler", "temperature": "400 K", "bypass": 0.5 }
          ],
          "scan": "0.1 s",
          "measurements": [{ "variable": "A.Outlet.Temperature", "tag": "TI1", "unit": "degC" }],
          "limits": [{ "variable": "A.Outlet.Temperature", "high": "505 K" }],
          "controllers": [{{string.Join(", ", controllers.Select(members => $"{{ {members} }}"))}}]
        }
        """).Load();

    public string? HolderOf(string name) => Simulator.HolderOf(Simulator.Variables.IndexOf(name));

    public void Advance(double seconds) => Simulator.Advance(TimeSpan.FromSeconds(seconds));
}
