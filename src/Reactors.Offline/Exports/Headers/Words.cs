namespace Reactors.Offline.Exports.Headers;

/// <summary>
/// What historians call their columns, without spaces and marks. In each list an earlier word wins over a later one.
/// No such list is complete, so a column that has none of these names is told by its content.
/// </summary>
internal static class Words
{
    public static readonly string[] Time =
    [
        "_time", "sourcetimestamp", "timestamp", "datetime", "iptrendtime", "timestring", "zeitstempel", "datumzeit", "datumuhrzeit",
        "dateandtime", "timeutc", "utctime", "timestamputc", "localtime",
        "time", "zeit", "uhrzeit", "date", "datum", "elapsed", "elapsedtime", "ts",
    ];

    public static readonly string[] Date = ["date", "datum"];
    public static readonly string[] Clock = ["time", "zeit", "uhrzeit"];
    /// <summary>Parts of words, as in "Date sampled".</summary>
    public static readonly string[] Sampling = ["sampl", "drawn", "collect", "nahme"];

    public static readonly string[] Zone = ["timezone", "tz", "utcoffset", "zeitzone"];

    public static readonly string[] Tag =
    [
        "_field", "tagname", "tag", "varname", "variable", "pointname", "point", "name", "item", "itemid", "signal", "sensor",
        "_measurement",
    ];

    public static readonly string[] Value =
        ["_value", "value", "varvalue", "iptrendvalue", "val", "wert", "reading", "valuey", "yvalue", "values", "valor", "valeur", "pv"];

    /// <summary>A laboratory's word for a value. InfluxDB has a column of text by that name.</summary>
    public static readonly string[] Result = ["result", "ergebnis", "résultat", "resultado"];

    /// <summary>Of a summary's columns, the one that stands for the value.</summary>
    public static readonly string[] Mean = ["average", "avg", "mean", "mittelwert"];

    /// <summary>What historians keep beside a tag's value.</summary>
    public static readonly string[] Beside = ["min", "max", "minimum", "maximum", "stddev", "sp", "setpoint", "op", "out"];

    public static readonly string[] Unit = ["unit", "units", "engunits", "uom", "einheit", "eu", "engunit", "engineeringunits"];

    /// <summary>Quality columns whose codes are known, so that no other beside them matters.</summary>
    public static readonly string[] VendorsQuality = ["validity", "iptrendqstatus", "opcquality"];

    /// <summary>Columns that are true, or 1, for a good value.</summary>
    public static readonly string[] Good = ["good", "isgood", "valid", "isvalid", "ok", "gültig"];

    /// <summary>Columns that are true, or not 0, for a bad value.</summary>
    public static readonly string[] Bad = ["questionable", "isquestionable", "bad", "isbad", "invalid", "uncertain", "error", "iserror"];

    public static readonly string[] Quality =
    [
        .. VendorsQuality, "quality", "status", "statuscode", .. Good, "qualitycode", "dataquality", "qual", "q", "qc", "flag", "flags",
        "sts", "qualität", "qualitaet", "güte", "qualité", "calidad", "qualidade", "qualità", "kwaliteit", "качество", "质量", "品质",
        "品質", "状态",
    ];

    /// <summary>InfluxDB's own columns, and the numbering that spreadsheets and data frames add.</summary>
    public static readonly string[] Bookkeeping = ["", "result", "table", "_start", "_stop", "_measurement", "name", "tags", "index"];

    /// <summary>Columns that say nothing of a value's worth or source.</summary>
    public static readonly string[] Harmless =
    [
        "table", "index", "id", "no", "nr", "row", "count", "marker", "millitm", "ms", "step", "substituted", "annotated",
        "comment", "comments", "remark", "remarks", "note", "notes", "description", "descriptor", "annotation", "annotations",
        "kommentar", "bemerkung", "user", "operator", "shift", "vvalue", "sample", "sampleid", "samplecount", "mode", .. Beside,
    ];
}
