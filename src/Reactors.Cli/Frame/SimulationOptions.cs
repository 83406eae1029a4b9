using System.CommandLine;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Cli.Frame;

/// <summary>The plant file and the options that <c>twin</c>, <c>simulate</c> and <c>fmu</c> share.</summary>
internal sealed class SimulationOptions
{
    private readonly DurationOption step = new("--step", "The model's longest step.") { DefaultValueFactory = _ => "1 s" };
    private readonly Option<string> scenario = new("--scenario") { Description = "Timed steps, ramps and faults.", HelpName = "JSON" };
    private readonly Option<string> restore = new("--restore") { Description = "Goes on from a snapshot.", HelpName = "file" };
    private readonly Option<string> snapshot =
        new("--snapshot") { Description = "Saves the whole state there at the end.", HelpName = "file" };
    private readonly PlantOptions plant;

    public SimulationOptions(Command command, Terminal terminal, bool hasSnapshots = true)
    {
        foreach (var option in hasSnapshots ? [step, scenario, restore, snapshot] : new[] { step, scenario })
        {
            command.Add(option);
        }

        plant = new(command, terminal, mayBeLearnt: true);
    }

    /// <param name="otherInputs">More files of the job, which no snapshot may replace.</param>
    public SimulationSetup Read(ParseResult parsed, params string?[] otherInputs) => new(
        plant.Source(parsed),
        step.Read(parsed)!.Value,
        new(parsed.GetValue(scenario), parsed.GetValue(restore), parsed.GetValue(snapshot)),
        otherInputs);
}
