using System.Globalization;
using static System.FormattableString;

namespace Reactors.Interop.Tests.Installation;

/// <summary>The FMU that the installed tool writes, in a C program that has no .NET.</summary>
[Collection<WithInstalledTool>]
public sealed class FmuTests(InstalledTool tool) : IDisposable
{
    private const string Loaded = "FMI 2.0 default";

    private static readonly string[] Plant =
    [
        Repository.PathOf("config", "controlled-train.json"),
        "--scenario", Repository.PathOf("config", "scenarios", "feed-upset.json"),
        "--step", "0.5 s",
        "--set", "twin.noise=true",
        "--set", """measurements=[{ "variable": "HTS.Hotspot", "tag": "TI1", "unit": "degC", "noise": 0.3 }]""",
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task It_gives_the_digits_of_simulate_beside_another_instance_and_after_a_state_has_been_in_a_file()
    {
        var fmu = await ExportAsync();
        (double Time, double Pressure, double Bias)[] rows =
            [(0, 27e5, 0), (0.3, 28e5, 0), (42.5, 28e5, 4), (350, 26.5e5, 4), (350.001, 27e5, 0), (900, 27e5, 0)];
        string[] names = ["HTS.Hotspot", "LTS.Outlet.Dry.CO", "Cooler.Outlet.Temperature", "TI1.Reading", "InletTC.Output"];
        scratch.Write(
            "in.csv",
            "time [s],Feed.Pressure [Pa],Fault.TI1.Bias [K]\n"
            + string.Concat(rows.Select(row => Invariant($"{row.Time},{row.Pressure},{row.Bias}\n"))));
        string columns = string.Join(',', [.. names, "Feed.SteamFlow"]);
        await tool.RunAsync(scratch.Root, ["simulate", .. Plant, "--inputs", "in.csv", "--out", "out.csv", "--variables", columns]);

        string get = $"get {string.Join(' ', names.Append("Feed.SteamFlow.Actual").Select(name => fmu[name]))}";
        string[] steps =
        [
            .. rows.Zip(rows[1..], (row, next) => Invariant($"{Set(row)}\nstep {row.Time} {next.Time - row.Time}\n{get}")),
        ];
        string[] said = await ImportAsync(
            fmu,
            [
                "load", "new 0", "enter 0", Set(rows[0]), "exit", get, .. steps[..3], "save", "write state",
                "new 1", "enter 0", $"set {fmu["Feed.Temperature"]} 650", "exit", "step 0 60",
                "use 0", .. steps[3..], "terminate", "free", "use 1", "free", "unload",
            ]);
        string[] resumed = await ImportAsync(
            fmu, ["load", "new 0", "read state", "restore", .. steps[3..], "reset", "enter 0", Set(rows[0]), "exit", steps[0]]);

        // A CSV file has twelve digits.
        Assert.Equal(
            File.ReadLines(scratch.PathOf("out.csv")).Skip(1).SelectMany(line => Numbers(line).Skip(1)),
            said[1..].SelectMany(Numbers),
            (written, got) => Math.Abs(written - got) <= 1e-11 * Math.Abs(got));
        Assert.Equal([Loaded, .. said[^2..], said[2]], resumed);

        string Set((double Time, double Pressure, double Bias) row) =>
            Invariant($"set {fmu["Feed.Pressure"]} {row.Pressure} {fmu["Fault.TI1.Bias"]} {row.Bias}");
    }

    [Fact]
    public async Task Mistakes_and_failures_are_errors_with_a_reason_and_the_host_lives_through_them_and_an_unloading()
    {
        const string Error = "log plant 3 logStatusError: ";
        var fmu = await ExportAsync();
        scratch.Write("junk", "no state");
        (string Command, string? Reason)[] script =
        [
            ("step 0 1", "The instance is not initialised yet."),
            ("exit", null),
            ($"set {fmu["Feed.Flow"]} nan", "Feed.Flow cannot be NaN"),
            ("get 99999", "No variable has the value reference 99999."),
            ($"set {fmu["Feed.CO"]} 0.5", null),
            ("step 0 1", "must be within 5 % of 1."),
            ($"set {fmu["Feed.CO"]} 0.145 {fmu["Feed.O2"]} 0.01", null),
            ("step 0 1", "The model stopped at 0 s."),
            ("restore", "The state is null"),
            ("read junk", "The bytes are no serialised state"),
            ($"set {fmu["Feed.O2"]} 0", null),
            ("step 0 1", null),
        ];

        string[] said = await ImportAsync(
            fmu,
            [
                "load", "new 0", .. script.Select(line => line.Command), "free", "step 1 1", "use 1", "exit",
                "unload", "load", "new 0", "exit", "step 0 1", $"get {fmu["Status"]}", "free", "unload",
            ]);

        var refused = script.Where(line => line.Reason is not null).ToArray();
        Assert.All(refused, (line, i) =>
        {
            Assert.StartsWith(Error, said[1 + 2 * i], StringComparison.Ordinal);
            Assert.Contains(line.Reason!, said[1 + 2 * i], StringComparison.Ordinal);
            Assert.Equal($"{line.Command.Split(' ')[0]}: status 3", said[2 + 2 * i]);
        });
        Assert.Equal(["step: status 3", "exit: status 3", Loaded, "0"], said[(1 + 2 * refused.Length)..]);
    }

    private static IEnumerable<double> Numbers(string line) =>
        line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));

    private async Task<UnpackedFmu> ExportAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The importer is written for Linux.");
        await Tool.RunAsync(scratch.Root, Prerequisite.Program("gcc"), "-Wall", "-Werror", UnpackedFmu.ImporterSource, "-o", "importer");
        await tool.RunAsync(scratch.Root, ["fmu", .. Plant, "--out", "plant.fmu"]);
        return new(scratch.PathOf("plant.fmu"), scratch.PathOf("an FMU"));
    }

    private async Task<string[]> ImportAsync(UnpackedFmu fmu, string[] commands)
    {
        scratch.Write("commands", string.Join('\n', commands));
        string said = await Tool.RunAsync(scratch.Root, "sh", ["-c", "exec env -i ./importer \"$@\" <commands", "sh", .. fmu.Arguments]);
        return said.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
