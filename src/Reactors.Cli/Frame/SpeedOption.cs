using System.CommandLine;
using System.Globalization;
using Reactors.Plant;
using Reactors.Service.Twin;

namespace Reactors.Cli.Frame;

/// <summary>A twin's <c>--speed</c>.</summary>
internal sealed class SpeedOption : Option<string>
{
    public SpeedOption(string usual)
        : base("--speed")
    {
        (Description, HelpName) = (SimulationVariables.Speed.Description + ".", "N");
        DefaultValueFactory = _ => usual;
    }

    public double Read(ParseResult parsed) =>
        parsed.GetRequiredValue(this) is var text
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double speed)
        && SimulationVariables.Speed.Accepts(speed)
            ? speed
            : throw new BadInputException(FormattableString.Invariant(
                $"{Name} is {Wording.Quote(text)}: it must be a number from 0 to {SimulationVariables.Speed.Maximum}, ")
                + "where 1 is real time and 0 is lockstep.");
}
