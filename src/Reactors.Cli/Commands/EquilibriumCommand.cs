using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

internal sealed class EquilibriumCommand : ICommand
{
    private const int MaxRows = 10_000;
    private const double MinPressure = 1;
    private const double MaxPressure = 100e6;

    private readonly Option<string> feed = new("--feed")
    {
        Description = "Moles of each species, as in CO=1,H2O=2.",
        Required = true,
    };

    private readonly Option<string> temperature = new("--temperature")
    {
        Description = "Such as \"700 K\" or \"350 degC\".",
        Required = true,
    };

    private readonly Option<string> pressure = new("--pressure")
    {
        Description = "Such as \"28 MPa\" or \"27 barg\".",
        Required = true,
    };

    private readonly Option<string> species = new("--species")
    {
        Description = "The only products, as in CO,H2O,CO2,H2. [default: all]",
    };

    private readonly Option<string> inert = new("--inert") { Description = "Species that pass through unchanged, as in CH4." };

    private readonly Option<string> eos = new("--eos")
    {
        Description = "The ideal gas, or Peng-Robinson. [default: ideal]",
        HelpName = "ideal|pr",
    };

    private readonly Option<string> kij = new("--kij")
    {
        Description = "Peng-Robinson's k_ij that are not 0, as in H2O-CO2=0.19.",
    };

    private readonly Option<bool> adiabatic = new("--adiabatic")
    {
        Description = "Keeps the feed's enthalpy. The temperature is then the feed's.",
    };

    private readonly Option<bool> json = new("--json") { Description = "Prints one JSON object, in SI." };

    private readonly Option<string> to = new("--to")
    {
        Description = "Sweeps from --temperature to this one, and prints CSV.",
        HelpName = "temperature",
    };

    private readonly Option<string> step = new("--step") { Description = "The sweep's step. [default: 10 K]" };
    private readonly Option<string> output = new("--out") { Description = "Writes the CSV to this file.", HelpName = "CSV" };

    public Command Create(Terminal terminal)
    {
        var command =
            new Command("equilibrium", "Computes the chemical equilibrium of a gas, at one temperature or over a range.")
        {
            feed, temperature, pressure, species, inert, eos, kij, adiabatic, json, to, step, output,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static double Temperature(string option, string text) =>
        Dimension.Temperature.Parse(text, option) is >= Equilibrium.MinimumTemperature and <= Equilibrium.MaximumTemperature and var kelvin
            ? kelvin
            : throw new BadInputException(
                $"{option} is {Wording.Quote(text)}: the species' data reach from "
                + Invariant($"{Equilibrium.MinimumTemperature} to {Equilibrium.MaximumTemperature} K."));

    private void Run(ParseResult parsed, Terminal terminal)
    {
        bool isTable = parsed.GetValue(to) is not null || parsed.GetValue(output) is not null;
        if (isTable && parsed.GetValue(json))
        {
            throw new BadInputException("--json prints one state, and --to and --out write CSV. Give one or the other.");
        }

        var report = Solve(parsed);
        if (parsed.GetValue(output) is { } path)
        {
            using var file = OutputFile.Create(path);
            report.WriteCsv(file.Writer);
            file.Commit();
        }
        else
        {
            Action<TextWriter> write = isTable ? report.WriteCsv : parsed.GetValue(json) ? report.WriteJson : report.WriteTable;
            write(terminal.Out);
        }

        if (report.Condensation is { } warning)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }

        if (parsed.GetValue(species) is null && report.MakesMethane)
        {
            terminal.Error.WriteLine(
                "note: This equilibrium makes methane, which a shift catalyst does not. For shift alone, add --inert CH4.");
        }
    }

    private EquilibriumReport Solve(ParseResult parsed)
    {
        var moles = SpeciesArguments.Moles(feed.Name, parsed.GetRequiredValue(feed));
        double pascals = Pressure(parsed.GetRequiredValue(pressure));
        var products = parsed.GetValue(species) is { } listed ? SpeciesArguments.List(species.Name, listed) : null;
        var inerts = parsed.GetValue(inert) is { } unchanged ? SpeciesArguments.List(inert.Name, unchanged) : [];
        var equilibrium = new Equilibrium(products, RealGas(parsed), inerts);
        bool isAdiabatic = parsed.GetValue(adiabatic);
        Func<double, EquilibriumState> solve = isAdiabatic
            ? kelvin => equilibrium.Adiabatic(moles, kelvin, pascals)
            : kelvin => equilibrium.AtTemperature(moles, kelvin, pascals);
        try
        {
            return new(moles, isAdiabatic, [.. Temperatures(parsed).Select(kelvin => (kelvin, solve(kelvin)))]);
        }
        catch (EquilibriumException error)
        {
            var unlisted = Enum.GetValues<Species>().Where(fed => moles[fed] > 0)
                .Except(products ?? Enum.GetValues<Species>()).Except(inerts).ToList();
            throw new BadInputException(
                error.Message + (unlisted.Count > 0 ? $" Add {string.Join(",", unlisted)} to --species or to --inert." : ""));
        }
    }

    private double Pressure(string text) =>
        Dimension.Pressure.Parse(text, pressure.Name) is >= MinPressure and <= MaxPressure and var pascals
            ? pascals
            : throw new BadInputException($"{pressure.Name} is {Wording.Quote(text)}: it must be from 1 Pa to 100 MPa, absolute.");

    private PengRobinson? RealGas(ParseResult parsed) => (parsed.GetValue(eos)?.ToLowerInvariant(), parsed.GetValue(kij)) switch
    {
        (null or "ideal", null) => null,
        (null or "ideal", _) => throw new BadInputException("--kij belongs to Peng-Robinson: add --eos pr."),
        ("pr" or "peng-robinson", var pairs) => new(pairs is null ? [] : SpeciesArguments.Interactions(kij.Name, pairs)),
        var (other, _) => throw new BadInputException($"--eos is {Wording.Quote(other)}: it must be ideal or pr."),
    };

    // Both ends are included, also where the step does not divide the range.
    private IEnumerable<double> Temperatures(ParseResult parsed)
    {
        double first = Temperature(temperature.Name, parsed.GetRequiredValue(temperature));
        if (parsed.GetValue(to) is not { } end)
        {
            return parsed.GetValue(step) is null
                ? [first]
                : throw new BadInputException("--step belongs to a sweep: add --to, as in --to \"1400 K\".");
        }

        double last = Temperature(to.Name, end);
        string typed = parsed.GetValue(step) ?? "10 K";
        double size = Dimension.TemperatureDifference.Parse(typed, step.Name);
        double steps = Math.Ceiling(Math.Abs(last - first) / size - 1e-9);
        return size > 0 && steps < MaxRows
            ? Enumerable.Range(0, (int)steps).Select(i => first + i * Math.CopySign(size, last - first)).Append(last)
            : throw new BadInputException(
                $"{step.Name} is {Wording.Quote(typed)}: it must be above 0, and give at most {MaxRows} rows.");
    }
}
