using System.Text.Json;
using MathNet.Numerics.Distributions;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using static System.FormattableString;

namespace Reactors.Cli.Tests;

public sealed class FitCommandTests : IDisposable
{
    private const string Activity = "LAB.catalyst.activity";
    private const string Wall = "LAB.wall.heatTransfer";

    private static readonly string Points = Repository.PathOf("config", "lab-reactor-points.csv");

    private readonly ScratchFolder folder = new();
    private readonly string lab;

    public FitCommandTests() => lab = folder.Write("lab.json", File.ReadAllText(Repository.PathOf("config", "lab-reactor.json")));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Activity_and_wall_alone_meet_the_papers_first_three_rows()
    {
        string before = File.ReadAllText(lab);

        var fit = await Fit(lab, Points, "--parameter", $"{Activity}=1", "--parameter", $"{Wall}=20 W/(m2 K)");

        Assert.Equal(before, File.ReadAllText(lab));
        Assert.Equal(folder.PathOf("lab-fitted.json"), fit.File);
        Assert.Contains("// A space velocity", File.ReadAllText(fit.File));
        Assert.Empty(fit.Warnings);
        var train = new Train(PlantSource.Read(fit.File).Load().Train);
        (int, double, int, int, double)[] rows =
            [(2000, 2.93, 638, 725, 0.908), (3000, 3.03, 659, 756, 0.898), (4000, 2.82, 656, 758, 0.871)];
        foreach (var (velocity, ratio, inlet, hotspot, conversion) in rows)
        {
            (train["Feed.Flow"], train["Feed.Temperature"], train["Feed.H2O"]) =
                (0.0719 * velocity / 2000, inlet, 0.1907 * ratio);
            train.Settle();
            Assert.Equal(hotspot, train["LAB.Hotspot"], 8.0);
            Assert.Equal(conversion, train["LAB.Conversion"], 0.012);
        }

        var shipped = (BedSpec)PlantSource.Read(lab).Load().Train.Units[0];
        Assert.Equal(1, shipped.Activity / fit.Parameters[Activity].Value, 0.02);
        Assert.Equal(1, shipped.Wall!.HeatTransfer / fit.Parameters[Wall].Value, 0.02);
    }

    [Fact]
    public async Task Known_constants_come_back_from_noisy_rates_within_their_intervals()
    {
        var fit = await Fit(lab, Repository.PathOf("config", "simulated-rates.csv"));

        (string Key, double Truth)[] constants =
        [
            ("adsorption.rate", 0.9), ("desorption.rate", 0.15), ("reaction.rate", 0.4),
            ("adsorption.activationEnergy", 40), ("desorption.activationEnergy", 95), ("reaction.activationEnergy", 80),
        ];
        Assert.Equal(constants.Length, fit.Parameters.Count);
        Assert.All(
            constants, constant => fit.Parameters[$"LAB.catalyst.kinetics.{constant.Key}"].Holds(constant.Truth, within: 0.6));
    }

    [Fact]
    public async Task A_power_law_gets_the_orders_of_the_species_that_vary()
    {
        var noise = new Normal(1, 0.02, new Random(1));
        var rows = from kelvin in Enumerable.Range(0, 4).Select(i => 433.15 + 20 * i)
                   from co in Enumerable.Range(1, 3).Select(i => 0.02 * i * i)
                   from steam in Enumerable.Range(1, 3).Select(i => 0.15 * i)
                   let rate =
                       0.2 * Math.Exp(-70e3 / 8.314462618 * (1 / kelvin - 1 / 473.15)) * Math.Pow(co, 0.8) * Math.Pow(steam, 0.3)
                   select Invariant($"{kelvin},1,{co},{steam},{rate * noise.Sample()}");
        string rates = folder.Write("rates.csv", "T [K],P [atm],CO,H2O,r [mol/(kg s)]\n" + string.Join('\n', rows));

        var fit =
            await Fit(Repository.PathOf("config", "shift-train.json"), rates, "--bed", "LTS", "--out", folder.PathOf("new.json"));

        Assert.Equal(4, fit.Parameters.Count);
        fit.Parameters["LTS.catalyst.kinetics.reaction.rate"].Holds(0.2, within: 0.1);
        fit.Parameters["LTS.catalyst.kinetics.reaction.activationEnergy"].Holds(70, within: 0.05);
        fit.Parameters["LTS.catalyst.kinetics.orders.CO"].Holds(0.8, within: 0.05);
        fit.Parameters["LTS.catalyst.kinetics.orders.H2O"].Holds(0.3, within: 0.2);
    }

    [Fact]
    public async Task A_history_with_a_drifting_thermocouple_and_an_outage_gives_activity_and_heat_capacity()
    {
        string plant = folder.Write("aged.json", File.ReadAllText(Repository.Case("aged.json")));
        var truth = PlantSource.Read(plant).With(
            new("HTS.strips", "12"), new("HTS.catalyst.activity", "0.45"), new("HTS.catalyst.heatCapacity", "1100 J/(kg K)"));
        string history = folder.Write("history.csv", History(new(truth.Load().Train)));

        var fit = await Fit(plant, history, "--set", "HTS.strips=12", "--step", "1 min",
            "--parameter", "units[0].catalyst.activity", "--parameter", "HTS.catalyst.heatCapacity");

        Assert.Equal(0.45, fit.Parameters["HTS.catalyst.activity"].Value, 0.005);
        Assert.Equal(1100, fit.Parameters["HTS.catalyst.heatCapacity"].Value, 30.0);
        Assert.Contains("misses TI103 by", Assert.Single(fit.Warnings));
        Assert.Equal("12", PlantSource.Read(fit.File).ValueAt("HTS.strips"));
    }

    [Fact]
    public async Task Two_factors_of_one_rate_cannot_be_told_apart()
    {
        var fit = await Fit(lab, Points, "--parameter", Activity, "--parameter", "LAB.catalyst.kinetics.pressureExponent");

        Assert.Contains(fit.Warnings, warning => warning.Contains("cannot tell", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Points_from_a_German_spreadsheet_read_like_clean_ones()
    {
        string[] lines = [.. File.ReadLines(Points)
            .Select((line, i) => (i == 0 ? "Versuch;" : $"V{i};") + line.Replace(',', ';').Replace('.', i == 0 ? '.' : ','))];
        string german = folder.Write("german.csv", string.Join("\r\n", ["Laborreaktor", "", .. lines, "V4;Ausfall;650"]));

        var (clean, saved) = (await Fit(lab, Points), await Fit(lab, german));

        Assert.Equal(clean.Parameters, saved.Parameters);
        Assert.Equal(folder.PathOf("lab-fitted-2.json"), saved.File);
    }

    [Fact]
    public async Task Dated_rows_are_points_when_called_steady()
    {
        string dated = folder.Write("dated.csv", string.Join(
            '\n', File.ReadLines(Points).Select((line, i) => $"{(i == 0 ? "date" : $"2026-03-1{i}")},{line}")));

        Assert.Equal((await Fit(lab, Points)).Parameters, (await Fit(lab, dated, "--steady")).Parameters);
    }

    [Fact]
    public async Task The_old_plant_file_is_never_the_new_one() =>
        (await CommandLine.Run("fit", lab, Points, "--out", lab)).Refused("name another");

    [Theory]
    [InlineData("LAB.catalyst.activty", "the nearest is \"LAB.catalyst.activity\"")]
    [InlineData("LAB.wall.temperature", "not a number")]
    [InlineData("LAB.wall.heatTransfer=70", "needs its unit")]
    [InlineData("LAB.voidFraction=3", "it must be from")]
    public async Task A_wrong_parameter_is_refused(string parameter, string mend) =>
        (await CommandLine.Run("fit", lab, Points, "--parameter", parameter)).Refused("--parameter", mend);

    [Theory]
    [InlineData("Feed.Temprature [K],LAB.Hotspot [K]\n640,720", "the nearest is \"Feed.Temperature\"")]
    [InlineData("Feed.Temperature,LAB.Hotspot [K]\n640,720", "needs its unit")]
    [InlineData("Feed.Temperature [K],LAB.Conversion\n640,90.8", "line 2: LAB.Conversion")]
    [InlineData("Feed.CO [%],LAB.Hotspot [K]\n50,720", "line 2: The feed's fractions sum")]
    [InlineData("Feed.Temperature [K],Feed.Pressure [bar]\n640,5", "no column holds a measurement")]
    [InlineData("Feed.Temperature [K],LAB.Hotspot [K]\n", "no row has a number")]
    [InlineData("time [s],Feed.Temperature [K],LAB.Hotspot [K]\n0,Bad,720\n10,Bad,720", "no stretch of time")]
    [InlineData("date,Feed.Temperature [K],LAB.Hotspot [K]\n2026-03-02,638,725\n2026-03-09,650,750", "add --steady")]
    [InlineData("T [K],CO,H2O,Rate [mol/(kg s)]\n640,0.1,0.4,0.01", "Pressure [Pa]")]
    [InlineData("T [K],P [bar],CO,H2O,Rate [mol/(kg s)]\n640,1,10,40,0.01", "line 2: CO is 10")]
    public async Task Wrong_data_are_refused_and_nothing_is_written(string data, string mend)
    {
        (await CommandLine.Run("fit", lab, folder.Write("data.csv", data))).Refused("data.csv", mend);

        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    private static async Task<Result> Fit(params string[] arguments) =>
        JsonSerializer.Deserialize<Result>((await CommandLine.Run(["fit", "--json", .. arguments])).Succeeded())!;

    // Six hours with steps in the feed's temperature. TI103 drifts by 3 K/h, the flow is lost for a while, and the analyser is 10 min late.
    private static string History(Train train)
    {
        var noise = new Normal(0, 0.25, new Random(1));
        List<string> lines = ["time [s],TI100,FI101,TI102,TI103,TI110,AI110"];
        train.Settle();
        double drawn = train["HTS.Outlet.Dry.CO"];
        double shown = drawn;
        for (int second = 0; second <= 6 * 3600; second += 30)
        {
            (shown, drawn) = second % 600 == 0 ? (drawn, train["HTS.Outlet.Dry.CO"]) : (shown, drawn);
            double inlet = 353 + 8 * (second / 2700 % 2);
            string steam = second is > 4800 and < 5100 ? "I/O Timeout" : "30";
            double drifting = Celsius("T3") + second / 1200.0;
            lines.Add(Invariant($"{second},{inlet},{steam},{Celsius("T2")},{drifting},{Celsius("Outlet.Temperature")},{100 * shown}"));
            train["Feed.Temperature"] = inlet + 273.15;
            train.Advance(30);
        }

        return string.Join('\n', lines);

        double Celsius(string variable) => train[$"HTS.{variable}"] - 273.15 + noise.Sample();
    }

    private sealed record Result(Dictionary<string, Interval> Parameters, string[] Warnings, string File);

    private sealed record Interval(double Value, double? Low, double? High)
    {
        // An interval that is wide enough would hold anything.
        public void Holds(double truth, double within)
        {
            Assert.InRange(truth, Low!.Value, High!.Value);
            Assert.InRange((High.Value - Low.Value) / 2, 0, within * truth);
        }
    }
}
