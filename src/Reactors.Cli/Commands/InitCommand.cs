using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Cli.Commands;

internal sealed class InitCommand : ICommand
{
    private const string Usual = "plant.json";
    private const string Schema = "plant.schema.json";

    private static readonly Template[] Templates =
    [
        new("bed", "starter.json"),
        new("hydrogen", "hydrogen.json"),
        new("ammonia", "ammonia.json"),
        new("coal-gas", "coal-gas.json"),
        new("shift-train", "shift-train.json", "feed-upset.json", "faults.json"),
        new("controlled-train", "controlled-train.json", "feed-upset.json"),
        new("lab-reactor", "lab-reactor.json", "lab-reactor-points.csv", "simulated-rates.csv"),
    ];

    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("PLANT") { Description = "The file to write.", DefaultValueFactory = _ => Usual };
        var template = new Option<string>("--template")
        {
            Description = "One shift bed; a hydrogen or an ammonia plant from its natural gas on; three beds on coal gas; "
                + "the manual's two beds with their scenarios, without or with controllers; or a laboratory reactor with data to fit.",
            HelpName = string.Join('|', Templates.Select(known => known.Name)),
            DefaultValueFactory = _ => Templates[0].Name,
        };
        var command = new Command("init", "Writes a commented plant file to start from, with its schema for editors.") { file, template };
        command.SetAction(parsed =>
        {
            var (_, resource, examples) = Find(parsed.GetRequiredValue(template));
            string path = parsed.GetRequiredValue(file);
            path = Directory.Exists(path) ? Path.Combine(path, Usual) : path;
            if (Path.Exists(path))
            {
                throw new BadInputException(
                    $"{path}: it exists already, and init never replaces a file. Name another, as in: reactors init other.json");
            }

            Copy(resource, path);
            terminal.Out.WriteLine($"Wrote {path}. Describe your plant in it, then try: reactors steady \"{path}\"");
            CopyBeside(path, Schema);
            foreach (string example in examples)
            {
                terminal.Out.WriteLine(
                    CopyBeside(path, example) ? $"Wrote {example} beside it." : $"{example} exists already, and is kept.");
            }

            if (parsed.GetResult(template) is null or { Implicit: true })
            {
                var plants = Templates.Skip(1).Select(known => known.Name);
                terminal.Out.WriteLine($"For a whole plant, use --template with one of: {Wording.List(plants)}.");
            }
        });
        return command;
    }

    private static Template Find(string template) =>
        Array.Find(Templates, known => known.Name.Equals(template, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException(
            $"--template is {Wording.Quote(template)}: it must be one of {Wording.List(Templates.Select(known => known.Name))}.");

    /// <returns>False if that file exists already.</returns>
    private static bool CopyBeside(string plant, string resource)
    {
        string path = Path.Combine(Path.GetDirectoryName(plant) ?? "", resource);
        bool isNew = !Path.Exists(path);
        if (isNew)
        {
            Copy(resource, path);
        }

        return isNew;
    }

    private static void Copy(string resource, string path)
    {
        using var file = OutputFile.Create(path);
        using var content = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
        content.CopyTo(file.Writer.BaseStream);
        file.Commit();
    }

    private sealed record Template(string Name, string Resource, params string[] Examples);
}
