using Microsoft.AspNetCore.Http;
using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant;
using Reactors.Plant.Events;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>What the page's list of events asks of the store.</summary>
internal static class EventViews
{
    private const int EventsPerPage = 100;

    /// <summary>The newest events, for <c>?to=T&amp;kind=alarm</c>; both are optional.</summary>
    public static object List(IQueryCollection query, HistoryReader history)
    {
        var to = query.ContainsKey("to") ? TrendQuery.Time(query, "to") : DateTimeOffset.MaxValue;
        EventKind? kind = query["kind"].ToString() is { Length: > 0 } name ? KindOf(name) : null;
        var events = history.Events(DateTimeOffset.MinValue, to, EventsPerPage + 1, kind);
        return new
        {
            Events = events.Take(EventsPerPage)
                .Select(each => new { each.Time, Kind = each.KindName, each.Text, each.Variable, each.IsWarning }),
            Earlier = events.Count > EventsPerPage ? events[^1].Time : (DateTimeOffset?)null,
        };
    }

    /// <summary>The last scan with profiles at or before <c>?at=T</c>, in the form of a live one; null if there is none.</summary>
    public static ScanView? Moment(IQueryCollection query, Catalogue catalogue, VariableTable variables, HistoryReader history)
    {
        if (history.ProfilesAt(TrendQuery.Time(query, "at")) is not [var first, ..] profiles)
        {
            return null;
        }

        // A day's first profile outlasts its scan.
        var time = Database.ToTime(first.Time);
        var scan = history.Page(time, time, 1) is [var stored] ? stored : new(first.Time, new([], []), _ => double.NaN);
        return ScanView.Of(catalogue, new()
        {
            Time = time,
            Status = Enum.GetValues<Status>().FirstOrDefault(status => (int)status == scan[SensorVariables.Status]),
            Variables = variables,
            Values = [.. variables.Select(variable => scan[variable.Name])],
            Instruments = [.. catalogue.Instruments.Where(tag => scan.Layout.Tags.Contains(tag.Name)).Select(tag => new InstrumentReport(
                tag.Name, tag.Variable, scan[Layout.Reading(tag.Name)], HealthOf(scan, tag.Name), scan[Layout.Residual(tag.Name)]))],
            Profiles = [.. profiles.Where(profile => catalogue.Has($"{profile.Bed}.Hotspot")).Select(Restored)],
        });
    }

    private static EventKind KindOf(string name) => Enum.TryParse(name, ignoreCase: true, out EventKind kind)
        ? kind
        : throw new BadInputException($"kind is {Wording.Quote(name)}; the kinds are {Wording.List(Enum.GetNames<EventKind>())}.");

    private static string HealthOf(StoredScan scan, string tag) =>
        Enum.GetValues<Health>().FirstOrDefault(health => (int)health == scan[Layout.Health(tag)]).Text();

    private static BedProfile Restored(StoredProfile profile)
    {
        double[] temperatures = profile["Temperature"];
        double[] activities = profile["Activity"];
        return new(profile.Bed, [.. profile["Depth"].Select((depth, strip) =>
            default(ProfilePoint) with { Depth = depth, Temperature = temperatures[strip], Activity = activities[strip] })]);
    }
}
