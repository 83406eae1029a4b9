using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Reactors.Cli.Frame;
using Reactors.Plant.PlantFile;
using Reactors.Service.Hosting;
using Reactors.Service.Sensor;

namespace Reactors.Cli.Commands;

internal sealed class RunCommand : ICommand
{
    private const PosixSignal FileSizeExceeded = (PosixSignal)25;

    public Command Create(Terminal terminal)
    {
        var dryRun =
            new Option<bool>("--dry-run") { Description = "Prints each scan's outputs, and writes nothing to the plant." };
        var command = new Command("run", "Runs the soft sensor, as a service, until it is stopped.") { dryRun };
        var file = new PlantOptions(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            var source = file.Source(parsed);
            var plant = source.Load();
            var printer = parsed.GetValue(dryRun) ? terminal.Out : null;

            // A limit on the size of files is then a failed write, as a full disk is, and does not end the process.
            using var quota = OperatingSystem.IsWindows()
                ? null
                : PosixSignalRegistration.Create(FileSizeExceeded, s => s.Cancel = true);
            await using var host = new PlantHost(
                plant,
                new(terminal.Error, terminal.Time) { IsSupervised = true },
                services => SoftSensor.AddTo(services.AddSingleton(source), plant, printer));
            await host.RunAsync(cancellation);
            return ExitCode.Success;
        });
        return command;
    }
}
