using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Reports;
using Reactors.Offline.Transients;
using Reactors.Plant;
using Reactors.Plant.Control;
using Reactors.Plant.Files;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Cli.Commands;

internal sealed class SimulateCommand : ICommand
{
    private readonly Option<string[]> inputs = new("--inputs")
    {
        Description = "The inputs over time, with headers such as \"time [s]\" and \"Feed.Temperature [degC]\"; or a historian's export.",
        HelpName = "CSV",
    };

    private readonly HistoryArgument moreInputs = new("MORE", "Further files of --inputs.", isRequired: false);

    private readonly Option<bool> dates =
        new("--dates") { Description = "Gives each row the date of the history, in place of elapsed seconds." };

    private readonly DurationOption until = new("--until", "When the run ends. Default: at the last row of inputs.");

    private readonly DurationOption interval =
        new("--interval", "The time between output rows. Default: one for each row of inputs, or else for each scan.");

    private readonly Option<string[]> variables = new("--variables")
    {
        Description = "The columns, as in \"HTS.Hotspot [degC],*.Dry.CO [%]\". Default: every variable, in SI.",
        HelpName = "names",
    };

    private readonly Option<bool> ignoreUnknown =
        new("--ignore-unknown") { Description = "Passes over columns that are no inputs of the plant." };

    private readonly Option<bool> compare = new("--compare-open-loop")
    {
        Description = "Runs again with no controller acting, and shows both runs in the scores and the report.",
    };

    public Command Create(Terminal terminal)
    {
        var command = new Command("simulate", "Computes a transient, from the steady state of the first row of inputs.")
        {
            moreInputs, inputs, until, interval, dates, variables, ignoreUnknown, compare,
        };
        var resultOptions = new ResultOptions(command);
        var simulation = new SimulationOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        var reportOption = new ReportOption(command);
        command.SetAction((parsed, cancellation) =>
        {
            string[] paths = Inputs(parsed);
            var options = tableOptions.Read(parsed);
            using var files = paths.Length > 0 ? ExportFiles.Open(paths, options, cancellation) : null;
            Run(new(parsed, simulation, paths, files, cancellation), resultOptions, reportOption, terminal);
            return Task.CompletedTask;
        });
        return command;
    }

    // A shell puts "--inputs day*.csv" as one value and further arguments.
    private string[] Inputs(ParseResult parsed)
    {
        string[] named = HistoryArgument.Expanded(parsed.GetValue(inputs) ?? []);
        string[] more = moreInputs.Read(parsed);
        return named.Length > 0 || (until.Read(parsed) is not null && more.Length == 0)
            ? [.. named, .. more]
            : throw new BadInputException(
                $"Give the inputs over time with {inputs.Name} CSV, or the run's length, as in {until.Name} \"2 h\".");
    }

    private void Run(Job job, ResultOptions resultOptions, ReportOption reportOption, Terminal terminal)
    {
        var parsed = job.Parsed;
        var setup = job.Simulation.Read(parsed, job.Paths);
        var openLoop = parsed.GetValue(compare) ? WithLoopsOpen(job.Simulation.Read(parsed, job.Paths)) : null;
        var columns = OutputColumn.Choose(setup.Simulator.Variables, parsed.GetValue(variables) ?? [], setup.Simulator.ProcessCount);
        string output = resultOptions.Path(parsed);
        var format = resultOptions.Format(parsed);
        using var file = setup.CreateOutput(output);
        using var page = reportOption.Open(parsed, [.. setup.Files, output]);
        var report = page is null ? null : new TransientReport(setup, openLoop);

        var warnings = Simulate(job, setup, columns, format.WriterOf(output, file.Writer.BaseStream));
        file.Commit();
        setup.SaveSnapshot?.Invoke();
        if (openLoop is not null)
        {
            var others = Simulate(job, openLoop, [], new CsvWriter(Stream.Null)).Except(warnings);
            warnings = [.. warnings, .. others.Select(warning => $"In open loop: {warning}")];
        }

        page?.Commit(html => report!.WriteHtml(html, warnings));
        Columns.Write(terminal.Out, ScoreTables.For(setup.Plant, setup.Simulator, openLoop?.Simulator));
        foreach (string warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }

    private SimulationSetup WithLoopsOpen(SimulationSetup setup)
    {
        foreach (var controller in setup.Simulator.Components.OfType<Controller>())
        {
            controller.IsOpen = true;
        }

        return setup.Plant.Controllers.Count > 0
            ? setup
            : throw new BadInputException($"{setup.Source.Path} has no \"controllers\", so {compare.Name} has nothing to compare.");
    }

    private IReadOnlyList<string> Simulate(Job job, SimulationSetup setup, OutputColumn[] columns, ITableWriter results)
    {
        var (parsed, plant, simulator) = (job.Parsed, setup.Plant, setup.Simulator);
        using var schedule = job.Files is null ? null
            : new InputSchedule(job.Files, plant, simulator, parsed.GetValue(ignoreUnknown), job.Cancellation);
        var origin = parsed.GetValue(dates)
            ? schedule?.Origin ?? throw new BadInputException($"{dates.Name} needs {inputs.Name} whose times are dates.")
            : (DateTimeOffset?)null;
        var transient = new Transient(simulator, schedule, columns, results)
        {
            Interval = interval.Read(parsed) ?? (schedule is not null ? null : plant.Scan > simulator.Step ? plant.Scan : simulator.Step),
            Until = until.Read(parsed),
            IsRestored = setup.IsRestored,
            Origin = origin,
        };
        return transient.Run(job.Cancellation);
    }

    private sealed record Job(
        ParseResult Parsed, SimulationOptions Simulation, string[] Paths, ExportFiles? Files, CancellationToken Cancellation);
}
