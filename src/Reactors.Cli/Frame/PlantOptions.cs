using System.Collections.Concurrent;
using System.CommandLine;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Cli.Frame;

/// <summary>The argument PLANT with its overrides, as every command that takes a plant file has them.</summary>
internal sealed class PlantOptions
{
    private readonly Argument<string> file = new("PLANT") { Description = "The plant file." };

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Replaces a value of the plant file, as in --set \"feed.temperature=360 degC\". May be repeated.",
        HelpName = "path=value",
    };

    private readonly Option<bool> learnt = new("--learnt")
    {
        Description = "Starts from what the soft sensor has learnt, and from its last inputs.",
    };

    private readonly Terminal terminal;

    /// <summary>Adds them to a command, before its other arguments.</summary>
    public PlantOptions(Command command, Terminal terminal, bool mayBeLearnt = false)
    {
        this.terminal = terminal;
        command.Arguments.Insert(0, file);
        command.Add(set);
        if (mayBeLearnt)
        {
            command.Add(learnt);
        }
    }

    /// <summary>A plant file that warns of each doubtful value once, however often a command loads it.</summary>
    public static PlantSource Read(string path, Terminal terminal)
    {
        ConcurrentDictionary<string, bool> warned = [];
        return PlantSource.Read(path) with { Environment = terminal.Environment, Warn = Warn };

        void Warn(string field, string warning)
        {
            if (warned.TryAdd(field, true))
            {
                terminal.Error.WriteLine($"warning: {warning}");
            }
        }
    }

    public PlantSource Source(ParseResult parsed)
    {
        var source = Read(parsed.GetRequiredValue(file), terminal).With((parsed.GetValue(set) ?? []).Select(Override.Parse));
        return parsed.GetValue(learnt) ? LearntPlant.With(source, terminal.Error) : source;
    }

    public PlantSpec Load(ParseResult parsed) => Source(parsed).Load();
}
