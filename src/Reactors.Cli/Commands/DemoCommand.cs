using System.CommandLine;
using System.Net;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Service.Demo;

namespace Reactors.Cli.Commands;

internal sealed class DemoCommand : ICommand
{
    private const string ShiftTrain = "shift-train.json";

    private readonly SpeedOption speed = new("30");
    private readonly DurationOption duration = new("--duration", "Ends it after that real time. Default: it runs until it is stopped.");
    private readonly Option<int> port =
        new("--port") { Description = "The page's port, if it is free.", HelpName = "N", DefaultValueFactory = _ => 5080 };

    public Command Create(Terminal terminal)
    {
        var command = new Command("demo", "Runs a simulated plant and the soft sensor, joined over OPC UA, with the page.")
        {
            duration, speed, port,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var text = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream(ShiftTrain)!);
            var demo = new DemoRun(new(ShiftTrain, await text.ReadToEndAsync(cancellation)), new(terminal.Error, terminal.Time))
            {
                Speed = speed.Read(parsed),
                Duration = duration.Read(parsed),
                Port = parsed.GetValue(port) is >= 0 and <= IPEndPoint.MaxPort and var number
                    ? number
                    : throw new BadInputException($"{port.Name} is {parsed.GetValue(port)}: it must be from 0 to {IPEndPoint.MaxPort}."),
            };
            terminal.Error.WriteLine($"Simulating the last {DemoPast.Length.TotalHours} hours of a two-bed shift train...");
            var report = new DemoReport(terminal.Out, terminal.Time);
            try
            {
                await demo.RunAsync((page, server) => report.Introduce(page, server, demo.Speed), report.Print, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // Being stopped is how the demo ends, however early.
            }

            return ExitCode.Success;
        });
        return command;
    }
}
