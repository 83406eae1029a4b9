using Reactors.Cli.Frame;
using Reactors.Offline.Exports;
using Reactors.Offline.Replay;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

/// <summary>What a replay ends with: the statuses, each measurement's residuals and each instrument's verdict.</summary>
internal static class ReplayReport
{
    public static void Write(TextWriter output, RecordedTags tags, Replayer replayer)
    {
        var shares = replayer.Statuses.Select(status => Invariant($"{status.Key.Name()} {100.0 * status.Value / replayer.Scans:0.0#} %"));
        output.WriteLine(Invariant($"{replayer.Scans} scans from {tags.Start:u} to {tags.End:u}."));
        output.WriteLine($"Status: {string.Join(", ", shares)}.");
        if (replayer.FirstFailure is { } failure)
        {
            output.WriteLine($"First failure, at {failure}");
        }

        output.WriteLine();
        var units = new DisplayUnits(tags.Plant);
        Columns.Write(
            output,
            ["Tag", "Variable", "Residuals", "Mean", "RMS", "Verdict", "Faults"],
            replayer.Instruments.Select(record => Row(record, units[record.Tag.Variable].Difference)));
    }

    private static string[] Row(InstrumentRecord record, DisplayUnit unit)
    {
        string[] residuals = record.Count == 0 ? ["-", "-", "-"] : [Invariant($"{record.Count}"), Shown(record.Mean), Shown(record.Rms)];
        string faults = string.Join("; ", record.Faults.Select(Describe).DefaultIfEmpty("none"));
        return [Wording.Printable(record.Tag.Name), record.Tag.Variable, .. residuals, record.Verdict, faults];

        string Shown(double si) => Invariant($"{unit.FromSi(si):0.000#} {unit.Symbol}").TrimEnd();
    }

    private static string Describe(FaultRecord fault)
    {
        string spells = fault.Spells > 1 ? Invariant($" in {fault.Spells} spells") : "";
        return Invariant($"{fault.Health} for {Figures.Duration(fault.Duration)}{spells} from {fault.First.UtcDateTime:yyyy-MM-dd HH:mm}");
    }
}
