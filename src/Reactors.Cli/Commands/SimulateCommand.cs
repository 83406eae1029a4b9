using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Model;
using Reactors.Service;
using Reactors.Service.Measures;
using Reactors.Service.Simulation;

namespace Reactors.Cli.Commands;

internal sealed class SimulateCommand : ICommand
{
    private readonly Option<string> inputs = new("--inputs")
    {
        Description = "The inputs over time, with headers such as \"time [s]\" and \"Feed.Temperature [degC]\".",
        HelpName = "CSV",
        Required = true,
    };

    private readonly Option<string> output = new("--out") { Description = "The file for the results.", HelpName = "CSV", Required = true };

    private readonly Option<string> step = new("--step")
    {
        Description = "The model's longest step.",
        HelpName = "time",
        DefaultValueFactory = _ => "1 s",
    };

    private readonly Option<string> interval = new("--interval")
    {
        Description = "The time between output rows. Default: one for each row of inputs.",
        HelpName = "time",
    };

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
            inputs, output, step, interval, variables, ignoreUnknown,
        };
        var plantOptions = new PlantOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var source = plantOptions.Source(parsed);
            var plant = source.Load();
            var train = new Train(plant.AgeingTrain) { MaxStep = Duration(parsed, step)!.Value.TotalSeconds };
            var columns = OutputColumn.Choose(train.Variables, parsed.GetValue(variables) ?? []);
            string path = parsed.GetRequiredValue(inputs);
            using var schedule = new InputSchedule(path, tableOptions.Read(parsed), plant, train, parsed.GetValue(ignoreUnknown), cancellation);
            using var file = OutputFile.Create(parsed.GetRequiredValue(output), path, source.Path);
            var warnings = new Transient(train, schedule, columns, new(file.Writer.BaseStream)) { Interval = Duration(parsed, interval) }.Run(cancellation);
            file.Commit();
            foreach (string warning in warnings)
            {
                terminal.Error.WriteLine($"warning: {warning}");
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static TimeSpan? Duration(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : Dimension.Time.Parse(text, option.Name) is >= 1e-4 and <= 365 * 86_400 and var seconds ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
        : throw new BadInputException($"{option.Name} is {Wording.Quote(text)}: it must be from 0.1 ms to 365 d.");
}
