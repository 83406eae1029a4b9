using Reactors.Offline.Exports.Files;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Headers;

/// <summary>Tells a header from the titles above it, and finds the separator that gives a sheet the best one.</summary>
internal sealed class HeaderSearch(NameIndex names, TableOptions options)
{
    public const int MaxTitleRows = 100;

    // Enough to tell one separator from another.
    private const int Witnesses = 10;

    /// <summary>The way to cut a sheet into cells in which most is recognised.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public Func<Rows> BestReading(Sheet sheet)
    {
        if (sheet.Readings is [var only])
        {
            return only;
        }

        (Func<Rows> Open, Fit Fit)? best = null;
        BadInputException? failure = null;
        foreach (var open in sheet.Readings)
        {
            using var rows = open();

            // Titles have spaces too, so aligned columns are the last resort.
            if (rows is TextRows { IsAligned: true } && options.Separator is null && best?.Fit.EvenRows > 0)
            {
                break;
            }

            var top = Top(rows, ref failure);
            if (top.Count > 0 && FitOf(top) is var fit && (best is null || fit.Rank.CompareTo(best.Value.Fit.Rank) > 0))
            {
                best = (open, fit);
            }
        }

        return best?.Open ?? (failure is null ? sheet.Readings[0] : throw failure);
    }

    /// <summary>The place of the header among rows that begin with its titles; or -1 if data come first.</summary>
    public int Find(List<KeptRow> rows)
    {
        int best = -1;
        Score bestScore = default;
        for (int i = 0; i < Math.Min(rows.Count, MaxTitleRows) && !BeginsData(rows, i, bestScore); i++)
        {
            if (ScoreOf(rows[i]) is var score && score.Rank > bestScore.Rank)
            {
                (best, bestScore) = (i, score);
            }
        }

        // One cell of unknown text above rows of several is a title.
        bool isTitle = bestScore is { Known: 0, Width: 1 } && best + 1 < rows.Count && rows[^1].Count > 1;
        return isTitle ? -1 : best;
    }

    /// <summary>Whether a row among a table's data begins another table, and is no remark.</summary>
    public bool BeginsTable(KeptRow row, Header current)
    {
        var score = ScoreOf(row);
        if (score.Width == 0 || row.IsComment)
        {
            return score.Known > 1;
        }

        var pairs = row.Texts().Zip(current.Headings).Where(pair => pair.First != "");
        return score.Tags > 0 || (score.Width > 1 && (score.Known > 0 || pairs.Any(pair => pair.First == pair.Second.Text)))
            || pairs.Any(pair => pair.Second.IsOfValues && CellKinds.MayBeTag(pair.First) && !CellKinds.MayBeUnit(pair.First));
    }

    private static List<KeptRow> Top(Rows rows, ref BadInputException? failure)
    {
        List<KeptRow> top = [];
        try
        {
            while (top.Count < MaxTitleRows + Witnesses && rows.Next())
            {
                top.Add(new(rows));
            }
        }
        catch (BadInputException problem)
        {
            // Perhaps only with this separator. If it is the right one, reading the rows meets the problem again.
            failure ??= problem;
        }

        return top;
    }

    // A title may hold a date and a number too, but seldom under a time's heading, or in two rows alike.
    private static bool BeginsData(List<KeptRow> rows, int i, Score header)
    {
        string[] cells = rows[i].Texts();
        if (rows[i].IsComment || !rows[i].HasNumbers())
        {
            return false;
        }

        if (header is { Known: > 0, TimeColumn: >= 0 } && CellKinds.IsData(rows[i][header.TimeColumn].ToString()))
        {
            return true;
        }

        int time = Array.FindIndex(cells, CellKinds.IsTime);
        bool isLikeNext = i + 1 == rows.Count || (CellKinds.IsTime(rows[i + 1][time].ToString()) && rows[i + 1].HasNumbers());
        bool isUnlabelled = cells.All(cell => cell == "" || CellKinds.IsMeasure(cell));
        return (time >= 0 && isLikeNext && !cells[0].EndsWith(':')) || (header.Tags > 1 && isUnlabelled && cells.Length > 1);
    }

    private Fit FitOf(List<KeptRow> top)
    {
        int header = Find(top);
        var data = top.Skip(header + 1).Where(row => row.HasData()).Take(Witnesses).ToList();
        int width = header >= 0 ? top[header].Count : data.FirstOrDefault()?.Count ?? 0;
        return new(
            header >= 0 ? ScoreOf(top[header]) : default,
            data.Sum(row => row.Texts().Count(cell => CellKinds.IsTime(cell) || names.IndexOf(cell) >= 0)),
            data.Count(row => width > 1 && row.Count <= width && row.Width >= width));
    }

    private Score ScoreOf(KeptRow row)
    {
        string[] cells = row.Texts();
        if (cells.Any(cell => CellKinds.IsData(cell) && names.IndexOf(cell) < 0) || cells[0] is "#group" or "#datatype" or "#default")
        {
            return default;
        }

        Heading[] headings = [.. cells.Select(cell => Heading.Parse(cell, names))];
        int tags = headings.Count(heading => heading.IsOfValues);
        int time = Heading.Find(headings, Words.Time);
        bool hasOneValue = headings.Count(heading => heading.Tag < 0 && heading.Is(Words.Value)) == 1;
        int known = tags + (time >= 0 ? 1 : 0) + (hasOneValue ? 1 : 0) + (hasOneValue && Heading.Find(headings, Words.Tag) >= 0 ? 1 : 0)
            + options.Columns.Count(named => headings.Any(heading => heading.IsCalled(named.Column)));
        return new(known, tags, cells.Count(cell => cell != ""), time);
    }

    /// <summary>How like a header a row is.</summary>
    /// <param name="Known">Its wanted names, and the words that headers have.</param>
    private readonly record struct Score(int Known, int Tags, int Width, int TimeColumn)
    {
        // Width counts only among equals.
        public long Rank => (long)Known * 2 * Row.MaxColumns + Width;
    }

    /// <param name="Recognised">Times and wanted names among the first rows of data.</param>
    /// <param name="EvenRows">Those of these rows that are as wide as the header.</param>
    private readonly record struct Fit(Score Header, int Recognised, int EvenRows)
    {
        public (int, int, int, int) Rank => (Header.Known, Recognised, EvenRows, Header.Width);
    }
}
