using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>The plant files of the simulated plant: aged.json, and the same with a low-temperature bed behind it.</summary>
internal static class Plants
{
    /// <param name="isCoarse">A grid of 20 × 3 for 40 × 6, which takes a quarter of the time.</param>
    public static PlantSpec OneBed(Action<JsonNode>? change = null, bool isCoarse = true)
    {
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
        var file = JsonNode.Parse(File.ReadAllText(Repository.Case("aged.json")), documentOptions: options)!;
        change?.Invoke(file);
        foreach (var bed in file["units"]!.AsArray().Where(unit => isCoarse && (string?)unit!["type"] == "bed"))
        {
            (bed!["strips"], bed["shells"]) = (20, 3);
        }

        return new PlantSource("plant.json", file.ToJsonString()).Load();
    }

    public static PlantSpec TwoBeds(bool isCoarse = true) => OneBed(AddLowShift, isCoarse);

    /// <summary>Two beds as a works has them: a scan of 30 s, a chromatograph on the feed, and limits.</summary>
    /// <param name="seed">Moves the thermocouples by up to a tenth of their depth; 0 leaves them.</param>
    public static PlantSpec Works(int seed = 0, Action<JsonNode>? change = null) => OneBed(file =>
    {
        AddLowShift(file);
        file["feed"]!["steamFlow"] = "60 t/h";
        file["scan"] = "30 s";
        file["lookAhead"] = "0 s";
        foreach (var analyser in file["inputs"]!.AsArray().Where(input => ((string)input!["tag"]!).StartsWith('A')))
        {
            analyser!["period"] = "5 min";
            analyser["delay"] = "5 min";
        }

        var random = new Random(seed);
        foreach (var probes in file["units"]!.AsArray().Select(unit => unit!["probes"]?.AsObject()).OfType<JsonObject>())
        {
            foreach (var (name, depth) in probes.ToList())
            {
                double metres = double.Parse(((string)depth!).Split(' ')[0], CultureInfo.InvariantCulture);
                probes[name] = FormattableString.Invariant($"{metres * (seed == 0 ? 1 : 0.9 + 0.2 * random.NextDouble())} m");
            }
        }

        file.Add("limits", """{ "variable": "HTS.Hotspot", "high": "460 degC" }""");
        file.Add("limits", """{ "variable": "LTS.Hotspot", "high": "248 degC" }""");
        file.Add("limits", """{ "variable": "LTS.Outlet.Dry.CO", "high": "0.7 %" }""");
        change?.Invoke(file);
    });

    public static void Add(this JsonNode file, string list, string json) =>
        (file[list] ??= new JsonArray()).AsArray().Add(JsonNode.Parse(json));

    private static void AddLowShift(JsonNode file)
    {
        file.Add("units", """{ "name": "Cooler", "type": "cooler", "temperature": "205 degC" }""");
        file.Add("units", """
            {
              "name": "LTS", "type": "bed", "diameter": "4 m", "length": "4 m",
              "catalyst": { "preset": "cu-zno", "radius": "2 mm" },
              "probes": { "T1": "0.4 m", "T2": "1.2 m", "T3": "2.4 m" }
            }
            """);
        file.Add("inputs", """{ "variable": "Cooler.Temperature", "tag": "TI200", "unit": "degC" }""");
        foreach (var (place, tag) in new[] { ("T1", "TI201"), ("T2", "TI202"), ("T3", "TI203"), ("Outlet.Temperature", "TI210") })
        {
            file.Add("measurements", $$"""{ "variable": "LTS.{{place}}", "tag": "{{tag}}", "unit": "degC", "noise": 0.2 }""");
        }

        file.Add("measurements", """
            { "variable": "LTS.Outlet.Dry.CO", "tag": "AI210", "unit": "%", "noise": 0.005, "period": "5 min", "delay": "7 min" }
            """);
    }
}
