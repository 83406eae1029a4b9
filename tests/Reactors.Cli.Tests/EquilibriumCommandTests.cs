using System.Globalization;
using System.Text.Json;

namespace Reactors.Cli.Tests;

public class EquilibriumCommandTests
{
    private const string Shift = "CO,H2O,CO2,H2";

    [Theory]
    [InlineData("CO=1,H2O=1", "pr", "700 K", 0.7383)]
    [InlineData("CO=1,H2O=1", "ideal", "426.85 °C", 0.7542)]
    [InlineData("co = 1; h₂o = 2", "PR", "1400K", 0.5461)]
    public async Task The_conversion_at_28_MPa_is_the_independent_one(
        string feed, string eos, string temperature, double conversion)
    {
        var state =
            await Json("--feed", feed, "--temperature", temperature, "--pressure", "28 MPa", "--species", Shift, "--eos", eos);

        Assert.Equal(conversion, 1 - state["CO"] * state["Moles"], 1e-3);
        Assert.Equal(28e6, state["Pressure"]);
        Assert.Equal(0, state["CH4"]);
    }

    [Fact]
    public async Task An_adiabatic_flame_is_Groppis()
    {
        var state =
            await Json("--feed", "CH4=1,O2=0.6,H2O=1", "--temperature", "500 degC", "--pressure", "30 atm", "--adiabatic");

        Assert.Equal(1360.7, state["Temperature"], 5.0);
        Assert.Equal(2.6 + 2 * 0.690, state["Moles"], 0.012);
    }

    [Fact]
    public async Task Steam_that_shuns_carbon_dioxide_shifts_less()
    {
        string[] gas =
            ["--feed", "CO=1,H2O=2", "--temperature", "700 K", "--pressure", "28 MPa", "--species", Shift, "--eos", "pr"];

        var (plain, shunned) = (await Json(gas), await Json([.. gas, "--kij", "H2O-CO2=0.5"]));

        Assert.True(shunned["CO2"] < plain["CO2"] - 1e-4);
    }

    [Fact]
    public async Task Methane_forms_with_a_note_unless_it_is_inert()
    {
        string[] gas = ["--feed", "CO=1,H2O=1,CH4=0.5", "--temperature", "700 K", "--pressure", "30 bar"];

        var state = await Json([.. gas, "--inert", "CH4"]);

        Assert.Equal(0.7542, 1 - state["CO"] * state["Moles"], 1e-4);
        Assert.Equal(0.2, state["CH4"], 1e-9);
        Assert.Contains("--inert CH4", (await CommandLine.Run(["equilibrium", .. gas])).Error);
    }

    [Fact]
    public async Task A_sweep_has_both_ends_and_says_where_water_condenses()
    {
        using var folder = new ScratchFolder();

        var outcome = await CommandLine.Run(
            "equilibrium", "--feed", "CO=1,H2O=3", "--species", Shift, "--pressure", "30 bar",
            "--temperature", "400 K", "--to", "1150 K", "--step", "100 K", "--out", folder.PathOf("sweep.csv"));

        Assert.Empty(outcome.Succeeded());
        Assert.Contains("Water would condense at 400 K", outcome.Error);
        string[][] table = [.. File.ReadLines(folder.PathOf("sweep.csv")).Select(line => line.Split(','))];
        Assert.Equal([400, 500, 600, 700, 800, 900, 1000, 1100, 1150], Column("Temperature [K]"));
        Assert.Equal([1, 0, 0, 0, 0, 0, 0, 0, 0], Column("WaterCondenses [1]"));
        Assert.Equal(9.4434, Column("K [1]")[3], 0.05);
        Assert.Equal(-13_070, Column("DeltaG [J/mol]")[3], 40.0);
        Assert.Equal(Column("H2 [1]")[3] / (1 - Column("H2O [1]")[3]), Column("Dry.H2 [1]")[3], 1e-8);

        double[] Column(string header) =>
            [.. table[1..].Select(row => double.Parse(row[table[0].IndexOf(header)], CultureInfo.InvariantCulture))];
    }

    [Fact]
    public async Task The_table_gives_the_conversion() => Assert.Contains(
        "CO conversion: 75.42 %",
        (await CommandLine.Run("equilibrium", "--feed", "CO=1,H2O=1", "--temperature",
            "700 K", "--pressure", "1 bar", "--species", Shift)).Succeeded());

    [Theory]
    [InlineData("--feed", "CO=1,NH3=1", "not a known species")]
    [InlineData("--feed", "CO=1,5,H2O=2", "write it like")]
    [InlineData("--feed", "CO=-1,H2O=2", "from 0")]
    [InlineData("--feed", "CO=1,CO=2", "once")]
    [InlineData("--feed", "CO=0", "above 0")]
    [InlineData("--temperature", "700", "needs its unit")]
    [InlineData("--temperature", "9000 K", "200 to 3500 K")]
    [InlineData("--pressure", "-2 barg", "absolute")]
    [InlineData("--species", Shift, "Add N2 to --species")]
    [InlineData("--eos", "srk", "ideal or pr")]
    [InlineData("--kij", "H2O-CO2=0.1", "--eos pr")]
    [InlineData("--step", "1e-6 K", "at most 10000 rows")]
    [InlineData("--step", "0 K", "above 0")]
    public async Task A_wrong_option_is_named_with_its_mend(string option, string value, string mend)
    {
        Dictionary<string, string> options = new()
        {
            ["--feed"] = "CO=1,H2O=1,N2=1",
            ["--temperature"] = "700 K",
            ["--pressure"] = "1 bar",
            ["--to"] = "800 K",
            [option] = value,
        };

        (await CommandLine.Run(["equilibrium", .. options.SelectMany(entry => new[] { entry.Key, entry.Value })]))
            .Refused(option, mend);
    }

    private static async Task<Dictionary<string, double>> Json(params string[] arguments) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(
            (await CommandLine.Run(["equilibrium", "--json", .. arguments])).Succeeded())!;
}
