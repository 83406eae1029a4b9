using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Offline.Reports;
using Reactors.Offline.Transients;
using Reactors.Plant;
using Reactors.Plant.Control;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Cli.Commands;

internal sealed class SimulateCommand : ICommand
{
    private readonly Option<string> inputs = new("--inputs")
    {
        Description = "The inputs over time, with headers such as \"time [s]\" and \"Feed.Temperature [degC]\".",
        HelpName = "CSV",
    };

    private readonly Option<string> output = new("--out") { Description = "The file for the results.", HelpName = "CSV", Required = true };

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
            inputs, output, until, interval, variables, ignoreUnknown, compare,
        };
        var simulation = new SimulationOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        var reportOption = new ReportOption(command);
        command.SetAction((parsed, cancellation) =>
        {
            Run(new(parsed, simulation, tableOptions, cancellation), reportOption, terminal);
            return Task.CompletedTask;
        });
        return command;
    }

    private void Run(Job job, ReportOption reportOption, Terminal terminal)
    {
        var parsed = job.Parsed;
        string? path = parsed.GetValue(inputs);
        if (path is null && until.Read(parsed) is null)
        {
            throw new BadInputException(
                $"Give the inputs over time with {inputs.Name} CSV, or the run's length, as in {until.Name} \"2 h\".");
        }

        var setup = job.Simulation.Read(parsed, path);
        var openLoop = parsed.GetValue(compare) ? WithLoopsOpen(job.Simulation.Read(parsed, path)) : null;
        var columns = OutputColumn.Choose(setup.Simulator.Variables, parsed.GetValue(variables) ?? [], setup.Simulator.ProcessCount);
        using var file = setup.CreateOutput(parsed.GetRequiredValue(output));
        using var page = reportOption.Open(parsed, [.. setup.Files, parsed.GetValue(output)]);
        var report = page is null ? null : new TransientReport(setup, openLoop);

        var warnings = Simulate(job, setup, columns, file.Writer.BaseStream);
        file.Commit();
        setup.SaveSnapshot?.Invoke();
        if (openLoop is not null)
        {
            warnings =
                [.. warnings, .. Simulate(job, openLoop, [], Stream.Null).Except(warnings).Select(warning => $"In open loop: {warning}")];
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

    private IReadOnlyList<string> Simulate(Job job, SimulationSetup setup, OutputColumn[] columns, Stream results)
    {
        var (parsed, plant, simulator) = (job.Parsed, setup.Plant, setup.Simulator);
        using var schedule = parsed.GetValue(inputs) is not { } path ? null
            : new InputSchedule(path, job.Table.Read(parsed), plant, simulator, parsed.GetValue(ignoreUnknown), job.Cancellation);
        var transient = new Transient(simulator, schedule, columns, new(results))
        {
            Interval = interval.Read(parsed) ?? (schedule is not null ? null : plant.Scan > simulator.Step ? plant.Scan : simulator.Step),
            Until = until.Read(parsed),
            IsRestored = setup.IsRestored,
        };
        return transient.Run(job.Cancellation);
    }

    private sealed record Job(ParseResult Parsed, SimulationOptions Simulation, TableFileOptions Table, CancellationToken Cancellation);
}
