using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Cli.Commands;

internal sealed class InitCommand : ICommand
{
    private const string Usual = "plant.json";
    private const string Schema = "plant.schema.json";

    private static readonly (string Name, string Resource)[] Templates =
        [("bed", "starter.json"), ("hydrogen", "hydrogen.json"), ("ammonia", "ammonia.json"), ("coal-gas", "coal-gas.json")];

    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("PLANT") { Description = "The file to write.", DefaultValueFactory = _ => Usual };
        var template = new Option<string>("--template")
        {
            Description = "One shift bed; a hydrogen or an ammonia plant from its natural gas on; or three beds on coal gas.",
            HelpName = string.Join('|', Templates.Select(known => known.Name)),
            DefaultValueFactory = _ => Templates[0].Name,
        };
        var command = new Command("init", "Writes a commented plant file to start from, with its schema for editors.") { file, template };
        command.SetAction(parsed =>
        {
            string resource = Resource(parsed.GetRequiredValue(template));
            string path = parsed.GetRequiredValue(file);
            path = Directory.Exists(path) ? Path.Combine(path, Usual) : path;
            if (Path.Exists(path))
            {
                throw new BadInputException(
                    $"{path}: it exists already, and init never replaces a file. Name another, as in: reactors init other.json");
            }

            Copy(resource, path);
            if (Path.Combine(Path.GetDirectoryName(path) ?? "", Schema) is var schema && !Path.Exists(schema))
            {
                Copy(Schema, schema);
            }

            terminal.Out.WriteLine($"Wrote {path}. Describe your plant in it, then try: reactors steady \"{path}\"");
            if (parsed.GetResult(template) is null or { Implicit: true })
            {
                var plants = Templates.Skip(1).Select(known => known.Name);
                terminal.Out.WriteLine($"For a whole plant, use --template with one of: {Wording.List(plants)}.");
            }
        });
        return command;
    }

    private static string Resource(string template) =>
        Array.Find(Templates, known => known.Name.Equals(template, StringComparison.OrdinalIgnoreCase)).Resource
        ?? throw new BadInputException(
            $"--template is {Wording.Quote(template)}: it must be one of {Wording.List(Templates.Select(known => known.Name))}.");

    private static void Copy(string resource, string path)
    {
        using var file = OutputFile.Create(path);
        using var content = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
        content.CopyTo(file.Writer.BaseStream);
        file.Commit();
    }
}
