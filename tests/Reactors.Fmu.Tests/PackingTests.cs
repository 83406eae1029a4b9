using Reactors.Fmu.Packing;
using Reactors.Fmu.Running;
using Reactors.Plant;
using Reactors.Plant.Json;

namespace Reactors.Fmu.Tests;

public sealed class PackingTests
{
    public static TheoryData<string> Plants => ["shift-train.json", "controlled-train.json", "partial-oxidation.json", "lab-reactor.json"];

    [Theory]
    [MemberData(nameof(Plants))]
    public void Each_variable_has_a_unit_and_a_description_and_reads_as_the_description_says(string plant)
    {
        using var exported = new Exported(PlantSource.Read(Repository.PathOf("config", plant)));
        var (fmu, values) = (exported.Fmu, exported.All(exported.Instantiate()));
        var units = fmu.Description.Descendants("Unit").Select(unit => (string?)unit.Attribute("name"));
        var outputs = fmu.Variables.Index()
            .Where(each => (string?)each.Item.Attribute("causality") == "output")
            .Select(each => each.Index + 1);

        Assert.All(fmu.Variables, (variable, reference) =>
        {
            var real = variable.Element("Real")!;
            Assert.NotEmpty((string)variable.Attribute("description")!);
            Assert.Contains((string?)real.Attribute("unit"), units);
            if ((string?)variable.Attribute("causality") == "input")
            {
                Assert.Equal((double)real.Attribute("start")!, values[reference]);
                Assert.InRange(values[reference], (double?)real.Attribute("min") ?? -1e300, (double?)real.Attribute("max") ?? 1e300);
            }
        });
        Assert.All(
            fmu.Description.Element("ModelStructure")!.Elements(),
            list => Assert.Equal(outputs, list.Elements().Select(unknown => (int)unknown.Attribute("index")!)));
    }

    [Fact]
    public void Overrides_reach_it_and_connections_comments_and_secrets_do_not()
    {
        var source = PlantSource.Read(Repository.PathOf("config", "shift-train.json"));
        source = source with
        {
            Text = "// hunter2\n" + source.Text,
            Environment = new Dictionary<string, string>
            {
                ["REACTORS_INFLUX__TOKEN"] = "hunter2",
                ["REACTORS_TWIN__NOISE"] = "true",
                ["OTHER"] = "hunter2",
            },
            Overrides = [new("OPCUA.endpoint", "opc.tcp://hunter2"), new("dataDirectory", "hunter2"), new("feed.temperature", "633 K")],
        };
        using var exported = new Exported(source);
        var instance = exported.Start();

        Assert.Equal(633, exported.Get(instance, "Feed.Temperature"));
        Assert.NotEqual(exported.Get(instance, "HTS.T1"), exported.Get(instance, "TI101.Reading"), 1e-6);
        Assert.All(
            Directory.GetFiles(exported.Fmu.Folder, "*", SearchOption.AllDirectories),
            file => Assert.DoesNotMatch("hunter2|opc.tcp|http|env:", File.ReadAllText(file)));
    }

    [Fact]
    public void Each_section_of_the_plant_file_is_either_packed_or_known_to_be_no_part_of_the_simulation()
    {
        string[] others =
        [
            "$schema", "name", "hold", "lookAhead", "outputs", "clock", "limits", "display",
            "opcUa", "server", "influx", "web", "history", "dataDirectory",
        ];

        Assert.Empty(PlantSource.Keys.Except(Resources.Sections).Except(others));
    }

    [Fact]
    public void Its_resources_are_found_however_an_importer_spells_their_place_and_must_be_its_own()
    {
        using var exported = new Exported(Exported.Controlled());
        string folder = Path.Combine(exported.Fmu.Folder, "resources"), escaped = new Uri(folder).AbsolutePath;

        Assert.All(
            [$"file:{escaped}", $"file://{escaped}/", $"file://localhost{escaped}", $"file://{folder}", folder],
            location => Assert.Equal(0, new Instance(Resources.Read(location), exported.Fmu.Token, _ => { }).Time));

        string plant = Path.Combine(folder, "plant.json");
        File.WriteAllText(plant, File.ReadAllText(plant).Replace("350 degC", "351 degC", StringComparison.Ordinal));
        Assert.Contains("GUID", Assert.Throws<BadInputException>(exported.Instantiate).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_two_libraries_for_one_platform_this_machine_s_is_packed()
    {
        using var scratch = new ScratchFolder();
        string[] files = ["linux-arm64/Reactors.so", "linux-x64/Reactors.so", "win-x64/Reactors.pdb", "win-x64/Reactors.dll"];
        foreach (string file in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(scratch.PathOf(file))!);
            scratch.Write(file, "");
        }

        Assert.Equal(
            [("linux-x64", "linux64"), ("win-x64", "win64")],
            Library.In(scratch.Root, "linux-x64").Select(library => (library.Runtime, library.Platform)));
    }
}
