using Reactors.Model.Beds;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Page;

/// <summary>One result, in display units.</summary>
internal sealed record ScanView(
    DateTimeOffset Time,
    Status Status,
    string StatusName,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<string> Upsets,
    IReadOnlyDictionary<string, EstimateView> Values,
    IReadOnlyDictionary<string, ReadingView> Readings,
    IReadOnlyDictionary<string, ProfileView> Profiles,
    IReadOnlyDictionary<string, Trace> LookAhead,
    IReadOnlyList<Alarm> Alarms)
{
    public static ScanView Of(Catalogue catalogue, ScanResult result) => new(
        result.Time,
        result.Status,
        result.Status.Name(),
        result.Reasons,
        result.Upsets,
        catalogue.Variables.ToDictionary(variable => variable.Name, variable => ViewOf(catalogue, result, variable.Name)),
        result.Instruments
            .DistinctBy(report => report.Tag)
            .ToDictionary(report => report.Tag, report => ViewOf(catalogue[report.Variable], report)),
        result.Profiles.ToDictionary(profile => profile.Bed, profile => ViewOf(catalogue, profile)),
        result.LookAhead.ToDictionary(forecast => forecast.Variable, forecast => ViewOf(catalogue[forecast.Variable], forecast)),
        [.. result.Alarms.Where(alarm => catalogue.Has(alarm.Variable)).Select(alarm => ViewOf(catalogue[alarm.Variable], alarm))]);

    private static Alarm ViewOf(DisplayUnit unit, Alarm alarm) => alarm with { Limit = unit.FromSi(alarm.Limit) };

    private static EstimateView ViewOf(Catalogue catalogue, ScanResult result, string name)
    {
        double Find(string variable) => result.Variables.IndexOf(variable) is >= 0 and var index ? result.Values[index] : double.NaN;

        double untilLimit = Find(name + SensorVariables.TimeToLimit);
        return new(
            catalogue[name].FromSi(Find(name)),
            Find(name + SensorVariables.Sigma) / catalogue[name].Scale,
            untilLimit > 0 && untilLimit < catalogue.Plant.LookAhead.TotalSeconds ? untilLimit : double.NaN);
    }

    private static ReadingView ViewOf(DisplayUnit unit, InstrumentReport report) =>
        new(unit.FromSi(report.Value), report.Residual / unit.Scale, report.Health, report.Detail, report.SampledAt);

    private static ProfileView ViewOf(Catalogue catalogue, BedProfile profile) => new(
        [.. profile.Points.Select(point => catalogue[$"{profile.Bed}.HotspotPosition"].FromSi(point.Depth))],
        [.. profile.Points.Select(point => catalogue[$"{profile.Bed}.Hotspot"].FromSi(point.Temperature))],
        [.. profile.Points.Select(point => point.Activity)],
        [.. profile.Points.Select(point => point.ActivitySigma)]);

    private static Trace ViewOf(DisplayUnit unit, Forecast forecast) =>
        new([.. forecast.Values.Select((_, i) => forecast.Start + i * forecast.Interval)], [.. forecast.Values.Select(unit.FromSi)]);
}

/// <param name="TimeToLimit">Seconds, if the look-ahead crosses a limit; else NaN.</param>
internal sealed record EstimateView(double Value, double Sigma, double TimeToLimit);

internal sealed record ReadingView(double Value, double Residual, string Health, string? Detail, DateTimeOffset? SampledAt);

internal sealed record ProfileView(double[] Depth, double[] Temperature, double[] Activity, double[] ActivitySigma);

/// <summary>Values over time.</summary>
internal sealed record Trace(IReadOnlyList<DateTimeOffset> X, double[] Y);
