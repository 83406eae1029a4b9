using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>A scan's result beside the truth.</summary>
internal sealed record Compared(double Hours, ScanResult Result, IReadOnlyDictionary<string, double> Truth)
{
    public double Error(string variable) => Result[variable] - Truth[variable];

    public string Health(string tag) => Result.Instruments.First(instrument => instrument.Tag == tag).Health;
}

/// <summary>Runs the scanner over a simulated plant, and scores it.</summary>
internal static class Run
{
    public const string CO = "HTS.Outlet.Dry.CO";
    public const string Hotspot = "HTS.Hotspot";

    public static DateTimeOffset Midnight { get; } = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    public static List<Compared> Of(PlantSpec plant, Day day) => new Scanner(plant).Follow(plant, SimulatedPlant.Play(plant, day));

    public static List<Compared> Follow(this Scanner scanner, PlantSpec plant, IEnumerable<Snapshot> snapshots) =>
    [
        .. snapshots.Select(snapshot => new Compared(
            snapshot.Hours,
            scanner.Scan(Midnight.AddSeconds(Math.Round(snapshot.Hours * 3600)), plant.Scan, snapshot.Readings) with { Profiles = [] },
            snapshot.Truth)),
    ];

    /// <summary>The scans between two hours, of which there must be some.</summary>
    public static List<Compared> During(this IEnumerable<Compared> scans, double from, double until = double.MaxValue) =>
        scans.Where(scan => scan.Hours >= from && scan.Hours < until).ToList() is [_, ..] some
            ? some
            : throw new ArgumentException("No scans.");

    public static double Rms(this IEnumerable<Compared> scans, string variable) =>
        Math.Sqrt(scans.Average(scan => Math.Pow(scan.Error(variable), 2)));

    public static double MeanSigma(this IEnumerable<Compared> scans, string variable) =>
        scans.Average(scan => scan.Result[$"{variable}.Sigma"]);

    /// <summary>The share of errors that lie within two sigma.</summary>
    /// <param name="absent">The share of the value that sigma allows for errors which this plant is known not to have.</param>
    public static double Coverage(this IEnumerable<Compared> scans, string variable, double absent = 0) => scans.Average(scan =>
        double.Hypot(scan.Error(variable) / 2, absent * scan.Truth[variable]) <= scan.Result[$"{variable}.Sigma"] ? 1 : 0);

    /// <summary>Each verdict other than "ok" that was ever given, such as "TI102 stuck", in alphabetical order.</summary>
    public static string[] Named(this IEnumerable<Compared> scans) =>
    [
        .. scans.SelectMany(scan => scan.Result.Instruments)
            .Where(instrument => instrument.Health != "ok")
            .Select(instrument => $"{instrument.Tag} {instrument.Health}")
            .Distinct()
            .Order(StringComparer.Ordinal),
    ];
}
