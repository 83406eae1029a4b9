using Reactors.OpcUa.Types;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Service.Tags.OpcUa;
using static System.FormattableString;

namespace Reactors.Service.Commissioning;

/// <summary>Whether an output's values suit the type and the range of its tag.</summary>
internal static class OutputCheck
{
    private const double MostRounding = 0.01;

    private static readonly TimeSpan PlantLife = TimeSpan.FromDays(30 * 365);

    /// <param name="value">Of the trial scan, in the tag's unit; NaN if that had none.</param>
    public static Finding? Judge(CheckedTag output, double value, TimeSpan scan) =>
        output.Found.IsNumber && double.IsFinite(value) ? JudgeType(output, value) ?? JudgeRange(output, value, scan) : null;

    private static Finding? JudgeType(CheckedTag output, double value)
    {
        var (tag, type) = (output.Tag, output.Found.WriteType);
        string subject = $"{tag.Name} ({tag.Variable}) has the type {type}";
        const string Mend = "Use a Float tag, or another unit.";
        bool isCode = tag.Variable == SensorVariables.Heartbeat || HighestCode(tag.Variable) is not null;
        return Variant.FromNumber(value, type)?.ToNumber() switch
        {
            null => Finding.Problem(Invariant($"{subject}, which cannot hold {value:G5}. {Mend}")),
            { } held when !isCode && Math.Abs(held - value) > MostRounding * Math.Abs(value) =>
                Finding.Problem(Invariant($"{subject}, which would turn {value:G5} into {held}. {Mend}")),
            _ => null,
        };
    }

    // Many servers refuse a value beyond the range, and displays cut it off.
    private static Finding? JudgeRange(CheckedTag output, double value, TimeSpan scan)
    {
        if (output.Range is not var (low, high))
        {
            return null;
        }

        var tag = output.Tag;
        string subject = Invariant($"{tag.Name} ({tag.Variable}) has the EURange {low:G7} to {high:G7}");
        if (HighestCode(tag.Variable) is { } highest)
        {
            return low > 0 || high < highest
                ? Finding.Problem($"{subject}, but its codes are 0 to {highest}. Widen that range in the server.")
                : null;
        }

        if (value < low || value > high)
        {
            return Finding.Problem(
                Invariant($"{subject}, but would be {value:G5}. Widen that range in the server, or correct the output's \"unit\"")
                + $"{WriteMends.UnitOf(tag)}.");
        }

        double lastCount = Math.Min(OpcUaPlantTags.CountLimit(output.Found.WriteType) - 1, PlantLife / scan);
        return tag.Variable == SensorVariables.Heartbeat && high < lastCount
            ? Finding.Note(
                $"{subject}, and counts beyond that after {Figures.Duration(high * scan.TotalSeconds)}. "
                + "If the server enforces ranges, remove this one there.")
            : null;
    }

    private static int? HighestCode(string variable) => variable switch
    {
        SensorVariables.Status => (int)Enum.GetValues<Status>().Max(),
        _ when variable.EndsWith(SensorVariables.Alarm, StringComparison.Ordinal) => 2,
        _ when variable.EndsWith(SensorVariables.Health, StringComparison.Ordinal) => (int)Enum.GetValues<Estimation.Checks.Health>().Max(),
        _ => null,
    };
}
