using Reactors.Plant.Json;

namespace Reactors.Browser.Tests.Rig;

/// <summary>Trains of different shapes, on coarse grids.</summary>
internal static class Plants
{
    /// <summary>One bed with its instruments and limits.</summary>
    public static PlantSource OneBed { get; } = new("plant.json", """
        {
          "version": 1,
          "name": "one-bed",
          "feed": {
            "basis": "dry", "temperature": "350 degC", "pressure": "27 barg", "flow": "86000 Nm3/h", "steamFlow": "38 t/h",
            "composition": { "CO": 0.145, "CO2": 0.075, "H2": 0.78 }
          },
          "units": [
            {
              "name": "HTS", "type": "bed", "diameter": "4 m", "length": "3.5 m", "strips": 16, "shells": 3,
              "catalyst": { "preset": "fe-cr", "radius": "3 mm", "activity": 0.6 },
              "probes": { "T1": "0.7 m", "T2": "1.75 m", "T3": "2.8 m" }
            }
          ],
          "inputs": [
            { "variable": "Feed.Temperature", "tag": "TI100", "unit": "degC" },
            { "variable": "Feed.SteamFlow", "tag": "FI101", "unit": "t/h" }
          ],
          "measurements": [
            { "variable": "HTS.T1", "tag": "TI101", "unit": "degC", "noise": 0.25 },
            { "variable": "HTS.T2", "tag": "TI102", "unit": "degC", "noise": 0.25 },
            { "variable": "HTS.T3", "tag": "TI103", "unit": "degC", "noise": 0.25 },
            { "variable": "HTS.Outlet.Dry.CO", "tag": "AI110", "unit": "%", "noise": 0.03, "period": "5 min", "delay": "4 min" }
          ],
          "limits": [{ "variable": "HTS.Hotspot", "high": "435 degC", "deadband": "2 K", "delay": "10 s" }],
          "twin": { "noise": true },
          "opcUa": { "endpoint": "opc.tcp://127.0.0.1:4840", "namespace": "urn:example:one-bed", "security": "None" }
        }
        """);

    public static PlantSource NoInstruments { get; } = new("plant.json", """
        {
          "version": 1,
          "name": "bare",
          "feed": {
            "temperature": "350 degC", "pressure": "20 bar", "flow": "100 mol/s", "composition": { "CO": 0.1, "H2O": 0.4, "H2": 0.5 }
          },
          "units": [
            { "name": "Bed", "type": "bed", "diameter": "1.5 m", "length": "2 m", "strips": 16, "shells": 3,
              "catalyst": { "preset": "fe-cr", "radius": "3 mm" } }
          ]
        }
        """);

    /// <summary>A bed whose only measurement is the laboratory's.</summary>
    public static PlantSource Laboratory { get; } = NoInstruments.With(
        new("Bed.catalyst.activity", "0.3"),
        new("inputs", """[{ "variable": "Feed.Temperature", "tag": "TI100", "unit": "degC" }]"""),
        new("measurements", """
            [{ "variable": "Bed.Outlet.Dry.CO", "tag": "QL110", "unit": "%", "noise": 0.03,
               "source": "manual", "description": "CO by the laboratory" }]
            """));

    /// <summary>Every kind of unit that a hydrogen plant has, round four beds.</summary>
    public static PlantSource FourBeds { get; } = new("plant.json", $$"""
        {
          "version": 1,
          "feed": {
            "basis": "dry", "temperature": "520 degC", "pressure": "27 barg", "flow": "20400 Nm3/h", "steamFlow": "53 t/h",
            "composition": { "CH4": 0.98, "N2": 0.02 }
          },
          "units": [
            { "name": "Reformer", "type": "reformer", "temperature": "860 degC" },
            {{Stage(1, "fe-cr", 350)}}, {{Stage(2, "fe-cr", 350)}}, {{Stage(3, "cu-zno", 205)}}, {{Stage(4, "cu-zno", 205)}},
            { "name": "Drum", "type": "separator", "temperature": "40 degC" }
          ]
        }
        """);

    public static PlantSource SixUnits { get; } = new("plant.json", """
        {
          "version": 1,
          "name": "from-methane",
          "feed": { "temperature": "500 degC", "pressure": "30 atm", "flow": "1000 kmol/h", "composition": { "CH4": 1 } },
          "units": [
            { "name": "POX", "type": "partialOxidation", "oxygenFlow": "600 kmol/h", "steamFlow": "1000 kmol/h" },
            { "name": "Boiler", "type": "cooler", "temperature": "370 degC" },
            { "name": "Steam", "type": "injection", "flow": "25 t/h", "temperature": "300 degC" },
            { "name": "HTS", "type": "bed", "diameter": "3.4 m", "length": "4 m", "strips": 16, "shells": 3,
              "catalyst": { "preset": "fe-cr", "radius": "3 mm" } },
            { "name": "Quench", "type": "injection", "fluid": "water", "flow": "16 t/h", "temperature": "100 degC" },
            { "name": "LTS", "type": "bed", "diameter": "3.4 m", "length": "3 m", "strips": 16, "shells": 3,
              "catalyst": { "preset": "cu-zno", "radius": "2 mm" } }
          ]
        }
        """);

    /// <summary>The same file with a piece of its text replaced.</summary>
    public static PlantSource Replacing(this PlantSource file, string text, string replacement)
    {
        Assert.Contains(text, file.Text);
        return file with { Text = file.Text.Replace(text, replacement) };
    }

    private static string Stage(int number, string catalyst, int celsius) => $$"""
        { "name": "E{{number}}", "type": "cooler", "temperature": "{{celsius}} degC" },
        { "name": "R{{number}}", "type": "bed", "diameter": "4 m", "length": "1.5 m", "strips": 8, "shells": 3,
          "catalyst": { "preset": "{{catalyst}}", "radius": "3 mm" } }
        """;
}
