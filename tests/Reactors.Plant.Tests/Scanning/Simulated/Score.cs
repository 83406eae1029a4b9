using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>How a run of two beds would serve an operator, after its first two hours, and wherever the truth is known.</summary>
internal sealed class Score(PlantSpec plant, List<Compared> all)
{
    /// <summary>Each result, with the error in SI that would mislead.</summary>
    public static readonly (string Variable, double Matters)[] Results =
        [(Run.CO, 0.2e-2), ("LTS.Outlet.Dry.CO", 0.03e-2), (Run.Hotspot, 4), ("LTS.Hotspot", 3)];

    private readonly List<Compared> scans = all.During(2).FindAll(scan => scan.Truth.Count > 0);
    private readonly string[] verdicts = all.During(2).Named();

    public List<Compared> Usable => scans.FindAll(IsUsable);

    public double UsableShare => (double)Usable.Count / scans.Count;

    /// <summary>Of the usable scans, the share in which a result is off by more than matters, and by more than three sigma.</summary>
    public double Misleading => (double)scans.Count(Misleads) / Math.Max(Usable.Count, 1);

    /// <summary>min.</summary>
    public double LongestMisleading => Longest(Misleads);

    /// <summary>min for which the truth was beyond a high limit by more than matters, with no alarm.</summary>
    public double LongestMissedAlarm => plant.Limits.Where(limit => limit.High is not null).Max(limit => Longest(scan =>
        scan.Truth[limit.Variable] > limit.High + 1.5 * Results.First(result => result.Variable == limit.Variable).Matters
        && scan.Result[$"{limit.Variable}.Alarm"] != 2));

    /// <summary>The tags that were ever called faulty.</summary>
    public string[] Named => [.. verdicts.Select(verdict => verdict.Split(' ')[0]).Distinct()];

    public static bool IsUsable(Compared scan) => scan.Result.Status is Status.Normal or Status.MaintenanceRequired;

    public override string ToString() => string.Join(" | ",
    [
        Invariant(
            $"usable {UsableShare:0.00} misleading {Misleading:0.000} for {LongestMisleading:0} min, alarm {LongestMissedAlarm:0} min"),
        .. Results.Select(result => Describe(result.Variable, result.Matters < 1 ? 100 : 1)),
        string.Join(' ', Named),
    ]);

    private static bool Misleads(Compared scan) => IsUsable(scan) && Array.Exists(
        Results, result => Math.Abs(scan.Error(result.Variable)) > Math.Max(result.Matters, 3 * scan.Result[$"{result.Variable}.Sigma"]));

    private string Describe(string variable, double factor) => Invariant(
        $"{factor * Usable.Rms(variable):G2} ± {factor * Usable.MeanSigma(variable):G2} {Usable.Coverage(variable):0.00}");

    private double Longest(Func<Compared, bool> holds)
    {
        int longest = 0, spell = 0;
        foreach (var scan in scans)
        {
            spell = holds(scan) ? spell + 1 : 0;
            longest = Math.Max(longest, spell);
        }

        return longest * (scans[1].Hours - scans[0].Hours) * 60;
    }
}
