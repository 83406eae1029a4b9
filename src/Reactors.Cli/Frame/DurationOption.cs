using System.CommandLine;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;

namespace Reactors.Cli.Frame;

/// <summary>An option that takes a time with its unit, such as <c>"0.25 s"</c>.</summary>
internal sealed class DurationOption : Option<string>
{
    public DurationOption(string name, string description)
        : base(name) => (Description, HelpName) = (description, "time");

    /// <returns>Null if it was not given.</returns>
    public TimeSpan? Read(ParseResult parsed) =>
        parsed.GetValue(this) is not { } text ? null
        : Dimension.Time.Parse(text, Name) is >= 1e-4 and <= 365 * 86_400 and var seconds ? Grid.FromSeconds(seconds)
        : throw new BadInputException($"{Name} is {Wording.Quote(text)}: it must be from 0.1 ms to 365 d.");
}
