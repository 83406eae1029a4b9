using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>What historians call their columns. In each list, an earlier name wins over a later one.</summary>
internal static class Headings
{
    public static readonly string[] Time =
    [
        "_time", "timestamp", "datetime", "ip_trend_time", "timestring", "zeitstempel", "datumzeit", "datumuhrzeit",
        "dateandtime", "timeutc", "utctime", "timestamputc", "localtime",
        "time", "zeit", "uhrzeit", "date", "datum", "elapsed", "elapsedtime", "ts",
    ];

    public static readonly string[] Date = ["date", "datum"];
    public static readonly string[] Clock = ["time", "zeit", "uhrzeit"];

    public static readonly string[] Tag =
    [
        "_field", "tagname", "tag", "varname", "variable", "pointname", "point", "name", "item", "itemid", "signal", "sensor",
        "_measurement",
    ];

    public static readonly string[] Value = ["_value", "value", "varvalue", "ip_trend_value", "val", "wert", "reading"];
    public static readonly string[] Unit = ["unit", "units", "engunits", "uom", "einheit"];
    public static readonly string[] Quality = ["validity", "ip_trend_qstatus", "opcquality", "quality", "status", "statuscode"];

    /// <summary>The first column with one of the names, or -1.</summary>
    public static int Find(IReadOnlyList<Column> columns, params string[] names) => FindAll(columns, names).FirstOrDefault(-1);

    public static IEnumerable<int> FindAll(IReadOnlyList<Column> columns, string[] names)
    {
        string[] keys = [.. columns.Select(column => Key(column.Name))];
        return names.Select(name => Array.IndexOf(keys, Key(name))).Where(index => index >= 0);
    }

    /// <summary>Whether they head a table with one row for each sample of each tag.</summary>
    public static bool AreLong(IReadOnlyList<Column> columns) => Find(columns, Value) >= 0 && Find(columns, Tag) >= 0;

    // Time Stamp, TIME_STAMP and TimeStamp are one name; InfluxDB's _time is another than a tag named time.
    private static string Key(string name) =>
        (name.StartsWith('_') ? "_" : "") + string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
