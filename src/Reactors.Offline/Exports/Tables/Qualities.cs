using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;

namespace Reactors.Offline.Exports.Tables;

/// <summary>The columns that say whether one value is good: one of codes, and any flags such as Questionable.</summary>
internal sealed class Qualities(Table table)
{
    private readonly List<int> flags = [];
    private (int Column, QualityCodes Codes)? codes;

    public bool HasCodes => codes is not null;

    public void Add(int column)
    {
        if (table.Headings[column].Is(Words.Bad))
        {
            flags.Add(column);
        }
        else
        {
            codes ??= (column, table.Intake.CodesOf(table.Headings[column], table.Sheet));
        }
    }

    /// <param name="isOfValue">Whether the row has a value. If not, an empty quality beside it says nothing.</param>
    public ushort MarkOf(Row row, bool isOfValue = true)
    {
        foreach (int flag in flags)
        {
            if (row[flag] is not ("" or "0" or "0.0") && QualityCodes.Truth(row[flag]) != 0)
            {
                return table.Intake.Marks.Of(table.Headings[flag].Text);
            }
        }

        return codes is var (column, known) && (isOfValue || !row[column].IsEmpty) ? known.MarkOf(row[column]) : Marks.Good;
    }
}
