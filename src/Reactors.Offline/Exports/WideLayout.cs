using Reactors.Plant;

namespace Reactors.Offline.Exports;

/// <summary>A row for each time and a column for each tag. An empty cell is no sample.</summary>
internal sealed class WideLayout : Layout
{
    // InfluxDB's own columns, and the numbering that spreadsheets and data frames add.
    private static readonly string[] Bookkeeping =
        ["", "result", "table", "_start", "_stop", "_measurement", "name", "tags", "index"];

    private readonly List<(int Column, int Tag)> places = [];
    private Series series;

    public WideLayout(TableFile table, NameIndex wanted)
        : base(table, wanted)
    {
        for (int i = 0; i < table.Columns.Count; i++)
        {
            var column = table.Columns[i];
            int tag = wanted.IndexOf(column.Name);
            if (Time.Uses(i) || (tag < 0 && Bookkeeping.Contains(column.Name)))
            {
                continue;
            }

            if (tag < 0)
            {
                OtherNames.Add(column.Name);
                continue;
            }

            Columns[tag] = Columns[tag] is null
                ? column
                : throw new BadInputException($"{table.Path}: two columns are named {Wording.Quote(column.Name)}; keep one.");
            places.Add((i, tag));
        }

        CheckOneTime();
    }

    public override void Restart()
    {
        base.Restart();
        series = default;
    }

    public override long? ReadTime(Rows rows)
    {
        long? ticks = TimeOf(rows, ref series);
        if (ticks is not null)
        {
            Table.CheckWidth(rows);
        }

        return ticks;
    }

    public override void ReadSamples(Rows rows, long ticks, List<Sample> samples)
    {
        foreach (var (column, tag) in places)
        {
            if (rows.Stored(column) is not null || !rows[column].IsEmpty)
            {
                samples.Add(SampleOf(rows, column, ticks, tag));
            }
        }
    }

    // Some trend tools give each tag a time column of its own, whose rows do not line up.
    private void CheckOneTime()
    {
        using var rows = Table.OpenRows();
        if (places is not [var first, .., var last] || !rows.Next())
        {
            return;
        }

        for (int i = first.Column + 1; i < last.Column; i++)
        {
            if (!Time.Uses(i) && TimeText.TryParse(rows[i], out var time) && time.Order != DateOrder.NoDate)
            {
                throw Table.Error(rows.Line,
                    $"column {i + 1} is a second time. Export one time column for all tags, or one row for each sample");
            }
        }
    }
}
