using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>A row for each sample of each tag, as WinCC, IP.21, Wonderware and InfluxDB export them.</summary>
internal sealed class LongLayout : Layout
{
    private const int MaxOtherNames = 1000;

    private readonly Series[] series;
    private int[] tagColumns = [];
    private int valueColumn;
    private int unitColumn;
    private int qualityColumn;
    private int width;
    private Func<double, bool> isGood = _ => true;
    private int tag;

    public LongLayout(TableFile table, NameIndex wanted)
        : base(table, wanted)
    {
        series = new Series[wanted.Names.Count];
        Locate(table.Columns);
    }

    public override long? ReadTime(Rows rows)
    {
        tag = -1;
        for (int i = 0; i < tagColumns.Length && tag < 0; i++)
        {
            tag = Wanted.IndexOf(rows[tagColumns[i]]);
        }

        if (tag >= 0 && rows[0] is not ['#', ..])
        {
            return rows.Count <= width
                ? TimeOf(rows, ref series[tag])
                : throw Table.Error(rows.Line, $"the row has {rows.Count} cells, but its header has {width}");
        }

        // InfluxDB starts each table with a header of its own, whose columns may differ.
        if (rows[1] is "result" && rows.Cells().Select(Column.Parse).ToList() is var header && Headings.AreLong(header))
        {
            Locate(header);
            Time.Locate(header);
        }
        else if (OtherNames.Count < MaxOtherNames && rows[tagColumns[0]] is not ([] or ['$', ..]) && !Table.IsRemark(rows))
        {
            // WinCC's markers, such as $RT_COUNT$, are no tags.
            OtherNames.Add(rows[tagColumns[0]].ToString());
        }

        return null;
    }

    public override void ReadSamples(Rows rows, long ticks, List<Sample> samples)
    {
        Columns[tag] ??= new(Wanted.Names[tag], rows[unitColumn].IsEmpty ? null : rows[unitColumn].ToString());
        samples.Add(HasGoodQuality(rows)
            ? SampleOf(rows, valueColumn, ticks, tag)
            : Bad(rows, $"quality {rows[qualityColumn]}", ticks, tag));
    }

    private bool HasGoodQuality(Rows rows)
    {
        var quality = rows[qualityColumn];
        return NumberText.TryParse(quality, '.', out double code) || NumberText.TryParse(quality, ',', out code)
            ? isGood(code)
            : quality.IsEmpty || quality.StartsWith("good", StringComparison.OrdinalIgnoreCase)
                || quality.Equals("ok", StringComparison.OrdinalIgnoreCase)
                || quality.Equals("true", StringComparison.OrdinalIgnoreCase);
    }

    private void Locate(IReadOnlyList<Column> header)
    {
        width = header.Count;
        tagColumns = [.. Headings.FindAll(header, Headings.Tag)];
        valueColumn = Headings.Find(header, Headings.Value);
        unitColumn = Headings.Find(header, Headings.Unit);
        qualityColumn = Headings.Find(header, Headings.Quality);
        isGood = Is("validity") ? code => code == 1
            : Is("ip_trend_qstatus") ? code => code == 0
            : Is("opcquality") ? IsGoodInOpcClassic
            : Is("quality") && UsesOpcClassicCodes() ? IsGoodInOpcClassic
            : code => code == 0 || IsGoodInOpcClassic(code);

        bool Is(string name) => qualityColumn >= 0 && qualityColumn == Headings.Find(header, name);
    }

    // Both top bits of the low byte are set; the others tell of limits and overrides.
    private static bool IsGoodInOpcClassic(double code) => code is >= 0 and <= ushort.MaxValue && ((int)code & 0xC0) == 0xC0;

    // Under the plain name Quality, 0 is bad in a file that has 192 for good, and good in any other.
    private bool UsesOpcClassicCodes()
    {
        using var rows = Table.OpenRows();
        while (rows.Next())
        {
            if (rows[qualityColumn] is "192")
            {
                return true;
            }
        }

        return false;
    }
}
