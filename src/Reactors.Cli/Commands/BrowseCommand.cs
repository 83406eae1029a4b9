using System.CommandLine;
using System.Text.Json.Nodes;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Service.Commissioning;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Cli.Commands;

internal sealed class BrowseCommand : ICommand
{
    private readonly Argument<string> server = new("URL")
    {
        Description = "The server, such as opc.tcp://plc:4840; or a plant file, to connect as its service does.",
    };

    private readonly Option<string> filter =
        new("--filter") { Description = "Lists only tags whose path or node id holds this text." };
    private readonly Option<string> node = new("--node") { Description = "The node id of the folder to start from." };

    private readonly Option<int> limit = new("--limit")
    {
        Description = "How many folders and tags to open at most.",
        DefaultValueFactory = _ => 20_000,
    };

    private readonly Option<string[]> trust = new("--trust") { Description = "The server's certificate, or its authority's." };
    private readonly Option<string> directory = new("--data-directory") { Description = "Where our own certificate is kept." };

    // These stand for keys of the plant file's opcUa section, which checks them.
    private readonly (string Key, Option<string> Option)[] settings =
    [
        ("security", new("--security") { Description = "None, Basic256Sha256, Aes128_Sha256_RsaOaep or Aes256_Sha256_RsaPss." }),
        ("mode", new("--mode") { Description = "Sign or SignAndEncrypt." }),
        ("user", new("--user") { Description = "The name to log in with." }),
        ("password", new("--password") { Description = "Where the password is: env:NAME or file:PATH." }),
        ("timeout", new("--timeout") { Description = "How long to wait for each answer, such as \"10 s\"." }),
    ];

    public Command Create(Terminal terminal)
    {
        var command =
            new Command("browse", "Lists a server's tags, with node ids ready to paste.") { server, filter, node, limit };
        foreach (var option in settings.Select(setting => setting.Option).Append<Option>(trust).Append(directory))
        {
            command.Add(option);
        }

        command.SetAction((parsed, cancellation) => BrowseAsync(parsed, terminal, cancellation));
        return command;
    }

    private static Override Set(string key, JsonNode value, string source) =>
        new($"opcUa.{key}", value.ToJsonString()) { Source = source };

    private async Task BrowseAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var query = new BrowseQuery(parsed.GetValue(node), parsed.GetValue(filter), parsed.GetValue(limit));
        if (query.Limit < 1)
        {
            throw new BadInputException($"--limit is {query.Limit}: it must be at least 1.");
        }

        var (connection, folder, plant) = await ConnectionAsync(parsed, terminal, cancellation);
        var options = OpcUaOptions.ForClient(connection, parsed.GetValue(directory) ?? folder, plant);
        options = plant is null ? options with { Certificates = options.Certificates! with { TrustSetting = trust.Name } } : options;
        var listing = await ServerListing.ReadAsync(options, query, terminal.Time, cancellation);
        Columns.Write(
            terminal.Out,
            ["Tag", "Value", "Type", "Quality", "Access", "Node"],
            from row in listing.Tags
            let facts = row.Facts
            select new[] { row.Tag.Path, facts.Value, facts.Type, facts.Quality, facts.Access, row.Tag.NodeToPaste });
        terminal.Error.WriteLine($"Tags listed: {listing.Tags.Count}. The connection had security {listing.Security}.");
        foreach (string gap in listing.Gaps)
        {
            terminal.Error.WriteLine($"warning: {gap}");
        }
    }

    private async Task<(OpcUaSettings Settings, string DataDirectory, string? Plant)> ConnectionAsync(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string target = parsed.GetRequiredValue(server);
        if (File.Exists(target) || target.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            var plant = PlantOptions.Read(target, terminal).With(Overrides(parsed)).Load();
            return (OpcUaPlantTags.SettingsOf(plant), plant.DataDirectory, plant.Name);
        }

        var source = new PlantSource("browse", "{}") { Environment = terminal.Environment }
            .With([Set("endpoint", target, server.Name), .. Overrides(parsed)]);
        var connection = OpcUaSections.Client(source.Root().Members().Single(member => member.HasKey("opcUa")));

        // With nothing to protect, a first look needs no exchange of certificates. A login is never sent that way unasked.
        bool isFirstLook = connection is { Security: null, User: null, Trust: [], Mode: null };
        if (isFirstLook && await ServerListing.IsOpenAsync(connection, terminal.Time, cancellation))
        {
            connection = connection with { Security = "None" };
        }

        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return (connection, Path.Combine(home, "reactors"), null);
    }

    private IEnumerable<Override> Overrides(ParseResult parsed)
    {
        foreach (var (key, option) in settings)
        {
            if (parsed.GetValue(option) is { } value)
            {
                yield return Set(key, value, option.Name);
            }
        }

        if (parsed.GetValue(trust) is [_, ..] files)
        {
            var paths = files.Select(file => (JsonNode)Path.GetFullPath(file, Environment.CurrentDirectory));
            yield return Set("trust", new JsonArray([.. paths]), trust.Name);
        }
    }
}
