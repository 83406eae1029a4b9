using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Fmu.Packing;

/// <summary>The files in an FMU's folder <c>resources</c>, and the simulator that they describe.</summary>
internal sealed class Resources
{
    /// <summary>The sections that a simulator reads. An FMU is handed to others, so it holds no connection, path or secret.</summary>
    public static readonly string[] Sections =
        ["version", "feed", "units", "valve", "scan", "inputs", "measurements", "twin", "controllers", "learnt"];

    private const string PlantName = "plant.json", ScenarioName = "scenario.json", OptionsName = "options.json";
    private const int MaxBytes = 16 * PlantSource.MaxBytes;

    private readonly PlantSpec plant;
    private readonly TimeSpan step;

    private Resources(Dictionary<string, string> files)
    {
        Files = files;
        var options = JsonElement.Parse(files[OptionsName]);
        step = Grid.FromSeconds(options.GetProperty("step").GetDouble());
        var overrides = options.GetProperty("set").EnumerateArray().Select(set => new Override(set[0].GetString()!, set[1].GetString()!));
        plant = new PlantSource(PlantName, files[PlantName]).With(overrides).Load();
    }

    /// <summary>Each file's text, by its name.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    /// <param name="step">The model's longest step.</param>
    public static Resources Of(PlantSource plant, PlantSource? scenario, TimeSpan step)
    {
        var simulated = plant.Only(Sections);
        var options = new JsonObject
        {
            ["step"] = step.TotalSeconds,
            ["set"] = new JsonArray([.. simulated.Overrides.Select(set => new JsonArray(set.Path, set.Value))]),
        };
        return new(new()
        {
            [PlantName] = simulated.Text,
            [ScenarioName] = scenario?.Only("version", "events").Text ?? """{"version":1,"events":[]}""",
            [OptionsName] = options.ToJsonString(),
        });
    }

    /// <param name="location">The folder as FMI gives it: a file URI.</param>
    /// <exception cref="Plant.BadInputException">A file is missing or wrong.</exception>
    public static Resources Read(string location)
    {
        string folder = FolderOf(location);
        string[] names = [PlantName, ScenarioName, OptionsName];
        return new(names.ToDictionary(name => name, name => UserFile.ReadText(Path.Combine(folder, name), MaxBytes)));
    }

    /// <summary>A simulator that is still to be started at a time. Events from before that time come at once.</summary>
    public Simulator NewSimulator(TimeSpan start)
    {
        var simulator = new Simulator(plant, step);
        var events = ScenarioFile.Read(new(ScenarioName, Files[ScenarioName]), simulator);
        simulator.Scenario.Load(events.Select(each => each.At < start ? each with { At = start } : each), start);
        return simulator;
    }

    /// <summary>FMI's proof that a description, these files and a library belong together.</summary>
    public string GuidWith(PortTable ports)
    {
        // FNV-1a. A cryptographic hash would load OpenSSL into the FMU's host.
        var (hash, prime) = (new UInt128(0x6c62272e07bb0142, 0x62b821756295c58d), new UInt128(0x1000000, 0x13b));
        var texts = Files.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => file.Value);
        foreach (byte next in Encoding.UTF8.GetBytes(string.Join('\n', texts.Concat(ports.All.Select(port => port.Variable.Name)))))
        {
            hash = (hash ^ next) * prime;
        }

        return new Guid(FormattableString.Invariant($"{hash:x32}")).ToString("B");
    }

    // Importers write file:/x, file:///x, file://localhost/x or a bare path, and some do not escape it.
    private static string FolderOf(string location)
    {
        if (!location.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
        {
            return location;
        }

        string path = location["file:".Length..];
        path = path.StartsWith("//localhost/", StringComparison.OrdinalIgnoreCase) ? path["//localhost".Length..] : path;
        path = OperatingSystem.IsWindows() && path.TrimStart('/') is [_, ':', ..] onDrive ? onDrive : path;
        return Uri.UnescapeDataString(path) is var unescaped && Directory.Exists(unescaped) ? unescaped : path;
    }
}
