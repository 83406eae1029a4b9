using System.CommandLine;
using System.Globalization;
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

    private readonly Option<string> epoch = new("--epoch")
    {
        Description = "Stamps values with this date plus the simulated time, as in 2030-01-01T00:00:00Z. Default: the machine's clock.",
        HelpName = "date",
    };

    private readonly SpeedOption speed = new("1");

    public Command Create(Terminal terminal)
    {
        var command = new Command("twin", "Runs the simulated plant as an OPC UA server, until it is stopped.") { listen, speed, epoch };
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
                var server = host.Get<LiveTwin>().Server;
                var (uri, index) = server.Namespace;
                terminal.Out.WriteLine($"OPC UA: {server.Url}");
                terminal.Out.WriteLine($"Namespace: {index} ({uri}), as in ns={index};s={SimulationVariables.Time.Name}");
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
            Epoch = parsed.GetValue(epoch) is { } date ? EpochOf(date) : null,
            Web = ownsPage ? setup.Plant.Web : TwinHost.PageBeside(setup.Plant.Web),
            SaveSnapshot = setup.SaveSnapshot,
        };
    }

    private DateTimeOffset EpochOf(string text)
    {
        string[] formats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
        return DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            && date.Year is >= 1900 and <= 3000
                ? date
                : throw new BadInputException(
                    $"{epoch.Name} is {Wording.Quote(text)}: write a date from 1900 to 3000, like \"2030-01-01T00:00:00Z\".");
    }
}
