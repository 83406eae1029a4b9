using Microsoft.Data.Sqlite;
using Reactors.Plant.Events;

namespace Reactors.Service.Store;

/// <summary>Writes and reads the table of events. An event may be dated in the past, so its id gives the order of recording.</summary>
internal static class EventTable
{
    private const string Select = "SELECT time, kind, text, variable, warning FROM events";

    public static void Write(Database database, long id, PlantEvent happened) => database.Execute(
        "INSERT OR IGNORE INTO events VALUES ($1, $2, $3, $4, $5, $6)",
        id, happened.Time.ToUnixTimeMilliseconds(), happened.KindName, happened.Text, happened.Variable ?? (object)DBNull.Value,
        happened.IsWarning);

    public static long LastId(Database database) => database.Number("SELECT max(id) FROM events") ?? 0;

    /// <summary>The events with <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, newest first.</summary>
    public static IEnumerable<PlantEvent> Between(Database database, long from, long to, EventKind? kind = null) => database.Rows(
        "event",
        Decode,
        $"{Select} WHERE time >= $1 AND time < $2 AND ($3 = '' OR kind = lower($3)) ORDER BY time DESC",
        from, to, $"{kind}");

    /// <summary>The next events in the order of recording, and the id of the last of them.</summary>
    public static (List<PlantEvent> Events, long Through) After(Database database, long id, int limit)
    {
        long through = database.Number("SELECT max(id) FROM (SELECT id FROM events WHERE id > $1 ORDER BY id LIMIT $2)", id, limit) ?? id;
        return (through == id ? [] : [.. database.Rows("event", Decode, $"{Select} WHERE id > $1 AND id <= $2", id, through)], through);
    }

    private static PlantEvent Decode(SqliteDataReader row) => Enum.TryParse(row.GetString(1), ignoreCase: true, out EventKind kind)
        ? new(Database.ToTime(row.GetInt64(0)), kind, row.GetString(2))
        {
            Variable = row.IsDBNull(3) ? null : row.GetString(3),
            IsWarning = row.GetBoolean(4),
        }
        : throw new InvalidDataException("its kind is unknown");
}
