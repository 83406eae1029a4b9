using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Cli.Commands;

internal sealed class InitCommand : ICommand
{
    private const string Usual = "plant.json";
    private const string Schema = "plant.schema.json";

    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("PLANT") { Description = "The file to write.", DefaultValueFactory = _ => Usual };
        var command = new Command("init", "Writes a commented plant file to start from, with its schema for editors.") { file };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            path = Directory.Exists(path) ? Path.Combine(path, Usual) : path;
            if (Path.Exists(path))
            {
                throw new BadInputException(
                    $"{path}: it exists already, and init never replaces a file. Name another, as in: reactors init other.json");
            }

            Copy("starter.json", path);
            if (Path.Combine(Path.GetDirectoryName(path) ?? "", Schema) is var schema && !Path.Exists(schema))
            {
                Copy(Schema, schema);
            }

            terminal.Out.WriteLine($"Wrote {path}. Describe your plant in it, then try: reactors steady \"{path}\"");
        });
        return command;
    }

    private static void Copy(string resource, string path)
    {
        using var file = OutputFile.Create(path);
        using var content = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
        content.CopyTo(file.Writer.BaseStream);
        file.Commit();
    }
}
