namespace Reactors.Plant.Events;

/// <summary>InfluxDB keeps one event of a kind for each millisecond, so those of one moment are spread over the next few.</summary>
internal sealed class EventClock
{
    private readonly Dictionary<EventKind, (long Asked, long Given)> last = [];

    public PlantEvent Spread(PlantEvent happened)
    {
        long asked = happened.Time.ToUnixTimeMilliseconds();
        bool isTaken = last.TryGetValue(happened.Kind, out var before) && asked >= before.Asked && asked <= before.Given;
        long given = isTaken ? before.Given + 1 : asked;
        last[happened.Kind] = (asked, given);
        return happened with { Time = DateTimeOffset.FromUnixTimeMilliseconds(given) };
    }
}
