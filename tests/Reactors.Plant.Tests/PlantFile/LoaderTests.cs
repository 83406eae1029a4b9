using System.Text;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Plant.Files;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Thermo;

namespace Reactors.Plant.Tests.PlantFile;

public class LoaderTests
{
    private static readonly PlantSource EveryKey = PlantSource.Read(Repository.Case("every-key.json"));
    private static readonly PlantSource Live = PlantSource.Read(Repository.Case("live.json"));

    [Fact]
    public void The_process_is_read_into_SI()
    {
        var plant = EveryKey.Load();
        var (feed, units) = plant.Train;
        Assert.Equal(773.15, feed.Temperature, 1e-9);
        Assert.Equal(1 / 0.018015, feed.SteamFlow, 0.01);
        Assert.Equal(5e-6, feed.Composition[Species.H2S], 1e-15);
        Assert.Equal(new Exchanger(8000, 573.15, 2000, 450), ((CoolerSpec)units[2]).Cooling);
        Assert.Equal(new SetTemperature(473.15, 60), ((CoolerSpec)units[4]).Cooling);

        var hts = (BedSpec)units[3];
        Assert.Equal(0.003, hts.PelletRadius, 1e-12);
        Assert.Equal(new WallSpec(70, null), hts.Wall);
        Assert.Equal(7e-7, hts.Transport.Diffusivity!.Value, 1e-15);
        Assert.Equal(new Arrhenius(3, 60e3), ((SurfaceLaw)hts.Catalyst.Kinetics).Adsorption);
        Assert.Equal(Catalyst.FeCr.MaximumTemperature, hts.Catalyst.MaximumTemperature);
        Assert.NotNull(hts.EquationOfState);
        Assert.Null(hts.Ageing);
        Assert.Equal(new AgeingLaw(400 * 86_400, 90e3, 2, 0.1), ((BedSpec)plant.SimulatedTrain.Units[3]).Ageing);

        var law = (PowerLaw)((BedSpec)units[5]).Catalyst.Kinetics;
        Assert.Equal(0.5, law.Reaction.Value, 1e-12);
        Assert.Equal((0.8, 0.7, -0.5, -0.4), (law.OrderCO, law.OrderH2O, law.OrderCO2, law.OrderH2));
    }

    [Fact]
    public void Tags_limits_and_connections_are_read()
    {
        var plant = EveryKey.Load();
        Assert.Equal("ns=2;i=7", plant.Inputs[0].Node);
        Assert.Equal("nsu=urn:a%3Bb;s=AI1", plant.Measurements[0].Node);
        Assert.Equal(TimeSpan.FromMinutes(5), plant.Measurements[0].Delay);
        Assert.Equal(9, plant.Outputs[0].Unit.FromSi(5), 1e-9);
        Assert.Equal(5, plant.Limits[0].Deadband, 1e-9);
        Assert.Equal(TimeSpan.FromSeconds(0.5), plant.Scan);
        Assert.Equal(2L << 30, plant.History.MaxSize);
        Assert.Equal(Repository.PathOf("tests", "cases", "pki", "own.key"), plant.OpcUa!.Certificate!.PrivateKey);
    }

    [Theory]
    [InlineData("\"diameter\"", "\"diamter\"", "line 17", "units[0].diamter", "the nearest is \"diameter\"")]
    [InlineData("\"4 m\"", "4", "units[0].diameter is 4", "\"4 m\"")]
    [InlineData("\"4 m\"", "\"-4 m\"", "\"-4 m\"", "from 0.001 m to 30 m")]
    [InlineData("\"27 barg\"", "\"27 degC\"", "feed.pressure", "barg")]
    [InlineData("\"353 degC\"", "\"3530 degC\"", "to 1526.85 degC")]
    [InlineData("\"CO\": 0.163", "\"CO\": 0.363", "feed.composition", "1.2", "5 %")]
    [InlineData("\"N2\"", "\"H2O\"", "steamFlow")]
    [InlineData("\"N2\"", "\"CO\"", "\"CO\" is given twice")]
    [InlineData("\"fe-cr\"", "\"iron\"", "\"iron\"", "\"cu-zno\"")]
    [InlineData("\"length\": \"4.5 m\",", "", "lacks \"length\"")]
    [InlineData("\"voidFraction\": 0.4", "\"strips\": 1000000000000", "from 1 to 2000")]
    [InlineData("\"voidFraction\": 0.4", "\"probes\": { \"T\": \"5 m\" }", "probes.T", "4.5 m")]
    [InlineData("\"voidFraction\": 0.4", "\"probes\": { \"Hotspot\": \"1 m\" }", "HTS.Hotspot")]
    [InlineData("\"HTS.Hotspot\"", "\"HTS.HotSpot\"", "outputs[1].variable", "\"HTS.Hotspot\"")]
    [InlineData("\"Feed.CO\"", "\"HTS.Hotspot\"", "not an input")]
    [InlineData("\"Feed.SteamFlow\"", "\"Feed.Flow\"", "inputs[2] drives it")]
    [InlineData("\"TY121\"", "\"TI100\"", "outputs[1]", "inputs[0]")]
    [InlineData("i=7001", "7001", "inputs[4].node", "ns=2;i=7001")]
    [InlineData("\"version\": 1,\n  \"name\"", "\"version\": 2, \"new\": 1, \"name\"", "version is 2", "reads version 1")]
    [InlineData("\"live\",", "\"live\"", "line 5", "comma")]
    [InlineData("live-data", "C:\\plant", "backslash")]
    [InlineData("\"1 s\"", "[[[[[[[[[[[[[[[[[[[[[[[[", "limit of 16")]
    public void A_wrong_file_is_told_where_and_what_would_be_right(string right, string wrong, params string[] fragments)
    {
        string message = Refusal(Live with { Text = Live.Text.Replace(right, wrong) });
        Assert.All(fragments.Append("live.json"), fragment => Assert.True(message.Contains(fragment), message));
    }

    [Theory]
    [InlineData("opcUa.password", "hunter2")]
    [InlineData("opcUa.endpoint", "opc.tcp://sensor:hunter2@plant")]
    [InlineData("influx.url", "http://127.0.0.1:8086?u=sensor&p=hunter2")]
    public void A_secret_in_the_wrong_place_is_refused_and_not_shown(string path, string value)
    {
        string message = Refusal(EveryKey with { Text = EveryKey.Edited(new Override(path, value)) });
        Assert.Contains(path, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void A_secret_is_read_only_when_it_is_needed()
    {
        using var folder = new ScratchFolder();
        var plant = (EveryKey with { Path = folder.PathOf("plant.json"), Environment = Variables(("PLANT_PASSWORD", "one")) })
            .Load();
        folder.Write("operator.txt", "two\r\n");
        Assert.Equal("one", plant.OpcUa!.Password!.Reveal());
        Assert.Equal("two", plant.Server!.Users[0].Password!.Reveal());
        Assert.Contains("INFLUX_TOKEN", Assert.Throws<BadInputException>(() => plant.Influx!.Token!.Reveal()).Message);
    }

    [Theory]
    [InlineData("units[0].catalyst.activity")]
    [InlineData("units.0.catalyst.activity")]
    [InlineData("units.HTS.catalyst.activity")]
    [InlineData("HTS.catalyst.activity")]
    public void An_override_finds_a_unit_by_position_or_name(string path) =>
        Assert.Equal(0.9, ((BedSpec)Live.With(Override.Parse($"{path}=0.9")).Load().Train.Units[0]).Activity);

    [Fact]
    public void The_command_line_wins_over_the_environment_which_wins_over_the_file()
    {
        var environment = Variables(
            ("REACTORS_SCAN", "2 s"),
            ("REACTORS_FEED__TEMPERATURE", "600 K"),
            ("REACTORS_UNITS__HTS__STRIPS", "7"),
            ("REACTORS_INFLUX_TOKEN", "12345"),
            ("REACTORS_UNRELATED", "x"));
        var plant = (Live with { Environment = environment }).With(Override.Parse("scan=3 s"), Override.Parse("web=null")).Load();
        Assert.Equal(TimeSpan.FromSeconds(3), plant.Scan);
        Assert.Equal(600, plant.Train.Feed.Temperature);
        Assert.Equal(7, ((BedSpec)plant.Train.Units[0]).Strips);
        Assert.Equal("12345", plant.Influx!.Token!.Reveal());
        Assert.Null(plant.Web);
    }

    [Fact]
    public void An_error_names_the_override_that_caused_it()
    {
        Assert.Contains("REACTORS_FEED__FLOW", Refusal(Live with { Environment = Variables(("REACTORS_FEED__FLOW", "5")) }));
        Assert.Contains("0 or HTS", Refusal(Live.With(Override.Parse("units.LTS.length=1 m"))));
    }

    [Fact]
    public void An_edited_copy_differs_only_in_its_changes()
    {
        string edited =
            Live.Edited(new Override("HTS.catalyst.activity", "0.55"), new Override("HTS.transport.massTransfer", "1 m/s"));
        Assert.Equal(Live.Text.Replace("\"activity\": 0.4 }",
            "\"activity\": 0.55 }, \"transport\": { \"massTransfer\": \"1 m/s\" }"), edited);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void A_file_reads_alike_in_any_encoding(int codePage, bool hasMark)
    {
        using var folder = new ScratchFolder();
        var encoding = codePage == 1252 ? UserFile.Windows1252 : Encoding.GetEncoding(codePage);
        string text = Live.Text.Replace("degC", "°C").Replace("Nm3", "Nm³").ReplaceLineEndings("\r\n");
        File.WriteAllBytes(folder.PathOf("plant.json"), encoding.GetBytes(hasMark ? "\uFEFF" + text : text));
        Assert.Equal(Live.Load().Train.Feed, PlantSource.Read(folder.PathOf("plant.json")).Load().Train.Feed);
    }

    [Fact]
    public void A_file_beyond_the_size_limit_is_refused()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("plant.json", Live.Text + new string(' ', PlantSource.MaxBytes));
        Assert.Contains("1024 KiB", Assert.Throws<BadInputException>(() => PlantSource.Read(path)).Message);
    }

    private static Dictionary<string, string> Variables(params (string Name, string Value)[] variables) =>
        variables.ToDictionary();

    private static string Refusal(PlantSource source) => Assert.Throws<BadInputException>(source.Load).Message;
}
