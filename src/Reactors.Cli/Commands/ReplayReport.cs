using Reactors.Cli.Frame;
using Reactors.Model;
using Reactors.Offline.Exports;
using Reactors.Offline.Replay;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

/// <summary>What a replay ends with: the statuses, each measurement's residuals and each instrument's verdict.</summary>
internal static class ReplayReport
{
    public static void Write(TextWriter output, RecordedTags tags, Replayer replayer)
    {
        var shares = replayer.Statuses.Select(status => Invariant($"{Name(status.Key)} {100.0 * status.Value / replayer.Scans:0.0#} %"));
        output.WriteLine(Invariant($"{replayer.Scans} scans from {tags.Start:u} to {tags.End:u}."));
        output.WriteLine($"Status: {string.Join(", ", shares)}.");
        if (replayer.FirstFailure is { } failure)
        {
            output.WriteLine($"First failure, at {failure}");
        }

        output.WriteLine();
        var train = new Train(tags.Plant.Train);
        Columns.Write(
            output,
            ["Tag", "Variable", "Residuals", "Mean", "RMS", "Verdict", "Faults"],
            replayer.Instruments.Select(record => Row(record, train.Variables[train.Variables.IndexOf(record.Tag.Variable)])));
    }

    private static string[] Row(InstrumentRecord record, Variable variable)
    {
        var unit = Dimension.Of(variable.Difference).Display;
        string[] residuals = record.Count == 0 ? ["-", "-", "-"] : [Invariant($"{record.Count}"), Shown(record.Mean), Shown(record.Rms)];
        string faults = string.Join("; ", record.Faults.Select(Describe).DefaultIfEmpty("none"));
        return [Wording.Printable(record.Tag.Name), variable.Name, .. residuals, record.Verdict, faults];

        string Shown(double si) => Invariant($"{unit.FromSi(si):0.000#} {unit.Label}").TrimEnd();
    }

    private static string Describe(FaultRecord fault)
    {
        string duration = fault.Duration switch
        {
            { TotalHours: >= 1 } => Invariant($"{fault.Duration.TotalHours:0.#} h"),
            { TotalMinutes: >= 1 } => Invariant($"{fault.Duration.TotalMinutes:0.#} min"),
            _ => Invariant($"{fault.Duration.TotalSeconds:0.###} s"),
        };
        string spells = fault.Spells > 1 ? Invariant($" in {fault.Spells} spells") : "";
        return Invariant($"{fault.Health} for {duration}{spells} from {fault.First.UtcDateTime:yyyy-MM-dd HH:mm}");
    }

    private static string Name(Status status) => status switch
    {
        Status.Normal => "normal",
        Status.Failure => "failure",
        Status.FunctionCheck => "warming up",
        Status.OutOfSpecification => "out of specification",
        _ => "maintenance required",
    };
}
