using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Service;
using Reactors.Service.Simulation;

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

    private readonly Option<bool> ignoreUnknown = new("--ignore-unknown") { Description = "Passes over columns that are no inputs of the plant." };

    public Command Create(Terminal terminal)
    {
        var command = new Command("simulate", "Computes a transient, from the steady state of the first row of inputs.")
        {
            inputs, output, until, interval, variables, ignoreUnknown,
        };
        var simulation = new SimulationOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            string? path = parsed.GetValue(inputs);
            var end = until.Read(parsed);
            if (path is null && end is null)
            {
                throw new BadInputException($"Give the inputs over time with {inputs.Name} CSV, or the run's length, as in {until.Name} \"2 h\".");
            }

            var setup = simulation.Read(parsed, path);
            var (plant, simulator) = (setup.Plant, setup.Simulator);
            var columns = OutputColumn.Choose(simulator.Variables, parsed.GetValue(variables) ?? [], simulator.ProcessCount);
            using var schedule = path is null ? null
                : new InputSchedule(path, tableOptions.Read(parsed), plant, simulator, parsed.GetValue(ignoreUnknown), cancellation);
            using var file = setup.CreateOutput(parsed.GetRequiredValue(output));
            var transient = new Transient(simulator, schedule, columns, new(file.Writer.BaseStream))
            {
                Interval = interval.Read(parsed) ?? (path is not null ? null : plant.Scan > simulator.Step ? plant.Scan : simulator.Step),
                Until = end,
                IsRestored = setup.IsRestored,
            };
            var warnings = transient.Run(cancellation);
            file.Commit();
            setup.SaveSnapshot?.Invoke();
            foreach (string warning in warnings)
            {
                terminal.Error.WriteLine($"warning: {warning}");
            }

            return Task.CompletedTask;
        });
        return command;
    }
}
