namespace Reactors.Plant.Events;

/// <summary>What an event is about. The names, in lower case, are stored and sent to InfluxDB, so they never change.</summary>
internal enum EventKind
{
    Status,
    Alarm,
    Instrument,
    Link,
    Start,
    Catalyst,
}

/// <summary>Something that happened, for the log, the store, InfluxDB and the page.</summary>
/// <param name="Text">Sentences for an operator.</param>
internal sealed record PlantEvent(DateTimeOffset Time, EventKind Kind, string Text)
{
    /// <summary>The variable whose trend shows it best, or null.</summary>
    public string? Variable { get; init; }

    /// <summary>Whether something went wrong, rather than came right or merely happened.</summary>
    public bool IsWarning { get; init; }

    public string KindName => Kind.ToString().ToLowerInvariant();
}
