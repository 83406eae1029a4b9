using System.IO.Compression;
using System.Text;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Files;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using static System.FormattableString;

namespace Reactors.Offline.Tests.Exports;

/// <summary>All that a replay gets from a history: each scan's readings, and the warnings beside those of tags that it lacks.</summary>
internal sealed record Reading(string[] Scans, string Notes)
{
    public static PlantSpec Aged { get; } = PlantSource.Read(Repository.Case("aged.json")).Load();

    public static Reading Of(IReadOnlyList<string> paths, TableOptions? options = null, PlantSpec? plant = null)
    {
        using var tags = RecordedTags.Open(paths, plant ?? Aged, options ?? new(), TestContext.Current.CancellationToken);
        List<string> scans = [];
        for (var time = tags.Start; time <= tags.End; time += tags.Plant.Scan)
        {
            var values = tags.Plant.Instruments.Zip(tags.At(time).ToArray(), (tag, reading) =>
                reading.Fault is null ? Invariant($"{tag.Name}={reading.Value:0.######}") : $"{tag.Name}=bad");
            scans.Add(Invariant($"{time:yyyy-MM-dd HH:mm:ss.FFF} {string.Join(' ', values)}"));
        }

        var notes = tags.Notes.Where(note => !note.Contains("the plant file's value.") && !note.Contains(", which is left out."));
        return new([.. scans], string.Join('\n', notes));
    }

    /// <summary>Writes a zip archive of texts.</summary>
    public static string Zip(string path, params (string Name, string Text)[] parts)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, text) in parts)
        {
            using var part = zip.CreateEntry(name).Open();
            part.Write(Encoding.UTF8.GetBytes(text));
        }

        return path;
    }

    /// <summary>Writes a workbook whose sheets are given as CSV. A cell that starts with # is an error.</summary>
    public static string Workbook(string path, params (string Name, string Text)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        return Zip(path, [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>"
                + string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"))
                + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/{i}.xml'/>"))
                + "</Relationships>"),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/{i}.xml", $"<worksheet {Main}><sheetData>"
                + string.Concat(sheet.Text.Split('\n').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>"))
                + "</sheetData></worksheet>")),
        ]);

        static string Cell(string text) => text switch
        {
            "" => "<c/>",
            ['#', ..] => $"<c t='e'><v>{text}</v></c>",
            _ when text.All(letter => char.IsAsciiDigit(letter) || letter == '.') => $"<c><v>{text}</v></c>",
            _ => $"<c t='inlineStr'><is><t>{text}</t></is></c>",
        };
    }
}
