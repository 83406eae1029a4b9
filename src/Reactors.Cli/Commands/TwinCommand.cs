using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Offline.Reports;
using Reactors.OpcUa.Channel;
using Reactors.Plant;
using Reactors.Plant.SimulationFiles;
using Reactors.Service.Hosting;
using Reactors.Service.Twin;

namespace Reactors.Cli.Commands;

internal sealed class TwinCommand : ICommand
{
    private readonly Option<string> listen = new("--listen")
    {
        Description = "The server's address. Default: that of opcUa.endpoint, on this machine.",
        HelpName = "URL",
    };

    private readonly SpeedOption speed = new("1");

    public Command Create(Terminal terminal)
    {
        var command = new Command("twin", "Runs the simulated plant as an OPC UA server, until it is stopped.") { listen, speed };
        var simulation = new SimulationOptions(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            var setup = simulation.Read(parsed);
            using var folder = new TemporaryFolder();
            var options = Options(parsed, setup, folder);
            if (!setup.IsRestored)
            {
                setup.Simulator.Start();
            }

            await using (var host = TwinHost.Create(setup.Plant, setup.Simulator, options, new(terminal.Error, terminal.Time)))
            {
                await host.StartAsync(cancellation);
                terminal.Out.WriteLine($"OPC UA: {host.Get<LiveTwin>().Server.Url}");
                if (host.WebAddress is { } page)
                {
                    terminal.Out.WriteLine($"Page: {page}");
                }

                await host.WaitForStopAsync(cancellation);
            }

            setup.SaveSnapshot?.Invoke();
            Columns.Write(terminal.Out, ScoreTables.For(setup.Plant, setup.Simulator));
            return ExitCode.Success;
        });
        return command;
    }

    private TwinOptions Options(ParseResult parsed, SimulationSetup setup, TemporaryFolder folder)
    {
        var address = parsed.GetValue(listen) is not { } text ? null : EndpointUrl.TryParse(text) ?? throw new BadInputException(
            $"{listen.Name} is {Wording.Quote(text)}: write an address like \"opc.tcp://127.0.0.1:4840\".");

        // The file's own page address is the soft sensor's. One that is set for this command is the twin's.
        bool ownsPage = setup.Source.Overrides.Any(set => set.Path.ToLowerInvariant() is "web" or "web.url");
        return new(TwinHost.ServerAt(address, setup.Plant), folder.Path)
        {
            Speed = speed.Read(parsed),
            Web = ownsPage ? setup.Plant.Web : TwinHost.PageBeside(setup.Plant.Web),
            SaveSnapshot = setup.SaveSnapshot,
        };
    }
}
