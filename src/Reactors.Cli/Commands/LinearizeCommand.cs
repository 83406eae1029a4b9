using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Cli.Output;
using Reactors.Estimation.Linear;
using Reactors.Model;
using Reactors.Model.Units;
using Reactors.Offline.Reports;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.PlantFile;

namespace Reactors.Cli.Commands;

internal sealed class LinearizeCommand : ICommand
{
    private const int MaxInputs = 8, MaxOutputs = 24;

    private readonly Option<string[]> inputs = new("--inputs")
    {
        Description = "Such as Feed.Temperature,Feed.CO. Default: what the controllers move; the feed's temperature, flow and steam; "
            + "and each other unit's main handle.",
        HelpName = "names",
    };

    private readonly Option<string[]> outputs = new("--outputs")
    {
        Description = "Such as HTS.Conversion,HTS.Hotspot. Default: each bed's outlet temperature and dry CO, "
            + "and what the controllers measure.",
        HelpName = "names",
    };

    private readonly Option<int?> order =
        new("--order") { Description = "The number of states. Default: enough for an error of 1 %.", HelpName = "N" };
    private readonly DurationOption resolution =
        new("--resolution", "Takes what is faster than this as instantaneous, for a model of low order.");
    private readonly Option<bool> json = new("--json") { Description = "Prints the model as one JSON object, in SI." };
    private readonly Option<string> model = new("--out") { Description = "Writes that object to a file.", HelpName = "JSON" };
    private readonly Option<string> steps = new("--steps") { Description = "Writes the step responses to a file.", HelpName = "CSV" };

    public Command Create(Terminal terminal)
    {
        var command = new Command("linearize", "Computes a state-space model, gains and step responses at the steady state.")
        {
            inputs, outputs, order, resolution, json, model, steps,
        };
        var plant = new PlantOptions(command, terminal, mayBeLearnt: true);
        var report = new ReportOption(command);
        command.SetAction(parsed => Run(parsed, terminal, plant, report));
        return command;
    }

    private static IEnumerable<string> UsualInputs(Train train, IReadOnlyList<ControllerSpec> controllers)
    {
        // A primary moves a set point, which is no input of the process.
        string[] moved = [.. controllers.Select(controller => controller.Output.Name).Where(name => train.Variables.IndexOf(name) >= 0)];

        // A reformer's outlet does not follow the feed's temperature, and a drum at the end acts on no bed.
        string[] feed =
        [
            .. train.Units[0] is Reformer ? [] : new[] { "Feed.Temperature" },
            train.Spec.Valve is null ? "Feed.Flow" : "Valve.Opening",
            train["Feed.SteamFlow"] > 0 || train.Spec.Feed.Basis == FeedBasis.Dry ? "Feed.SteamFlow" : "Feed.H2O",
        ];
        var mainHandles = train.Units.Except(train.Beds).Where(unit => unit != train.Units[^1] || unit is not Separator)
            .Select(unit => unit.Signals().Where(signal => signal.Variable.IsInput).Select(signal => $"{unit.Name}.{signal.Variable.Name}"))
            .SelectMany(handles => handles.OrderByDescending(moved.Contains).Take(1));
        var all = feed.Concat(mainHandles).Union(moved);

        // Where they are too many, those that no controller moves give way.
        return all.Intersect(all.OrderByDescending(moved.Contains).Take(MaxInputs));
    }

    private static IEnumerable<string> UsualOutputs(Train train, IReadOnlyList<ControllerSpec> controllers)
    {
        var measured = controllers.Select(controller => controller.Controlled.Name)
            .Where(name => train.Variables.IndexOf(name) is >= 0 and var index && !train.Variables[index].IsInput);
        return train.Beds.DefaultIfEmpty(train.Units[^1])
            .SelectMany(unit => new[] { $"{unit.Name}.Outlet.Temperature", $"{unit.Name}.Outlet.Dry.CO" })
            .Union(measured);
    }

    private static Variable[] Choose(ParseResult parsed, Option<string[]> option, Variable[] known, IEnumerable<string> usual, int most)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] names = [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', Tidy)).Distinct()];
        return names.Length <= most
            ? [.. (names is [] ? usual.Take(most) : names).Select(Named)]
            : throw new BadInputException($"{option.Name} has {names.Length} names; the limit is {most}.");

        Variable Named(string name) => Array.Find(known, variable => variable.Name == name) ?? throw new BadInputException(
            $"{option.Name}: {Wording.Quote(name)} is not among this plant's {option.Name.TrimStart('-')}; "
            + $"the nearest is \"{Wording.Nearest(name, known.Select(variable => variable.Name))}\".");
    }

    private void Run(ParseResult parsed, Terminal terminal, PlantOptions plantOptions, ReportOption reportOption)
    {
        var source = plantOptions.Source(parsed);
        var plant = source.Load();
        var (modelPath, stepsPath) = (parsed.GetValue(model), parsed.GetValue(steps));
        using var modelFile = modelPath is null ? null : OutputFile.Create(modelPath, source.Path);
        using var stepsFile = stepsPath is null ? null : OutputFile.Create(stepsPath, source.Path, modelPath ?? source.Path);
        using var reportFile = reportOption.Open(parsed, source.Path, modelPath, stepsPath);

        var train = new Train(plant.Train with { Valve = plant.Valve });
        var linear = Linearise(parsed, train, plant.Controllers);
        var report = new LinearReport(plant, linear);
        string[] warnings = [.. train.Warnings(), .. report.Warnings()];
        modelFile?.Commit(file => LinearFiles.WriteJson(file, plant, linear, warnings));
        stepsFile?.Commit(file => LinearFiles.WriteCsv(file.BaseStream, linear));
        reportFile?.Commit(file => report.WriteHtml(file, warnings));
        if (parsed.GetValue(json))
        {
            LinearFiles.WriteJson(terminal.Out, plant, linear, warnings);
        }
        else
        {
            terminal.Out.WriteLine(report.Summary);
            Columns.Write(terminal.Out, report.Tables);
        }

        foreach (string warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }

    private Linearisation Linearise(ParseResult parsed, Train train, IReadOnlyList<ControllerSpec> controllers)
    {
        if (parsed.GetValue(order) is < 1 or > Realisation.MaxOrder)
        {
            throw new BadInputException($"{order.Name} is {parsed.GetValue(order)}: it must be from 1 to {Realisation.MaxOrder}.");
        }

        var isInput = train.Variables.ToLookup(variable => variable.IsInput);
        var moved = Choose(parsed, inputs, [.. isInput[true]], UsualInputs(train, controllers), MaxInputs);
        var watched = Choose(parsed, outputs, [.. isInput[false]], UsualOutputs(train, controllers), MaxOutputs);
        double seconds = resolution.Read(parsed)?.TotalSeconds ?? 0;
        train.Settle();
        return Linearisation.Of(train, moved, watched, parsed.GetValue(order), seconds);
    }
}
