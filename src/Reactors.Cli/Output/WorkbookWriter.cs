using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.IO.Compression;
using System.Security;
using Reactors.Plant.Files;

namespace Reactors.Cli.Output;

/// <summary>Writes a table as an xlsx workbook, a row at a time. A full sheet goes on in the next, under the same header.</summary>
/// <param name="zone">Excel's dates have none, so the time's heading names it. Null for UTC.</param>
[SuppressMessage("Design", "CA1001", Justification = "Flush ends the archive. The stream is the only resource, and the caller owns it.")]
internal sealed class WorkbookWriter(Stream stream, TimeZoneInfo? zone, int rowsOfSheet = 1 << 20) : ITableWriter
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
    private const string Links = $"{Schemas}/officeDocument/2006/relationships";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    private static readonly DateTime ExcelEpoch = new(1899, 12, 30);

    private readonly ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
    private StreamWriter? sheet;
    private readonly List<string> header = [];
    private bool hasHeader;
    private bool isInRow;
    private int sheets;
    private int rows;

    public void Write(Column column) => Write(column.ToString());

    public void Write(string text)
    {
        if (hasHeader)
        {
            Cell(TextCell(text));
        }
        else
        {
            header.Add(text == "time" ? $"time ({zone?.Id ?? "UTC"})" : text);
        }
    }

    public void Write(DateTimeOffset time) => Cell(FormattableString.Invariant(
        $"<c s=\"1\"><v>{(TimeZoneInfo.ConvertTime(time, zone ?? TimeZoneInfo.Utc).DateTime - ExcelEpoch).TotalDays}</v></c>"));

    public void Write(TimeSpan time) => Write(time.TotalSeconds);

    public void Write(double value) =>
        Cell(double.IsFinite(value)
            ? $"<c><v>{value.ToString($"G{CsvWriter.SignificantDigits}", CultureInfo.InvariantCulture)}</v></c>"
            : "<c/>");

    public void EndRow()
    {
        if (isInRow)
        {
            sheet!.Write("</row>");
        }

        isInRow = false;
        hasHeader = true;
    }

    public void Flush()
    {
        if (sheet is null)
        {
            BeginSheet();
        }

        EndSheet();
        Part("[Content_Types].xml", $"<Types xmlns=\"{Schemas}/package/2006/content-types\">"
            + "<Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
            + $"<Override PartName=\"/xl/workbook.xml\" ContentType=\"{Types}.sheet.main+xml\"/>"
            + $"<Override PartName=\"/xl/styles.xml\" ContentType=\"{Types}.styles+xml\"/>"
            + EachSheet(i => $"<Override PartName=\"/xl/worksheets/sheet{i}.xml\" ContentType=\"{Types}.worksheet+xml\"/>") + "</Types>");
        Part("_rels/.rels", Relationships(Link(0, "officeDocument", "xl/workbook.xml")));
        Part("xl/_rels/workbook.xml.rels",
            Relationships(Link(0, "styles", "styles.xml") + EachSheet(i => Link(i, "worksheet", $"worksheets/sheet{i}.xml"))));
        Part("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Links}\"><sheets>"
            + EachSheet(i => $"<sheet name=\"Results {i}\" sheetId=\"{i}\" r:id=\"r{i}\"/>") + "</sheets></workbook>");
        Part("xl/styles.xml", $"<styleSheet {Main}>"
            + "<numFmts count=\"1\"><numFmt numFmtId=\"164\" formatCode=\"yyyy\\-mm\\-dd\\ hh:mm:ss\"/></numFmts>"
            + "<fonts count=\"1\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts>"
            + "<fills count=\"2\"><fill><patternFill patternType=\"none\"/></fill>"
            + "<fill><patternFill patternType=\"gray125\"/></fill></fills><borders count=\"1\"><border/></borders>"
            + "<cellStyleXfs count=\"1\"><xf/></cellStyleXfs><cellXfs count=\"2\"><xf xfId=\"0\"/>"
            + "<xf numFmtId=\"164\" xfId=\"0\" applyNumberFormat=\"1\"/></cellXfs>"
            + "<cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles></styleSheet>");
        zip.Dispose();

        string EachSheet(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets).Select(xml));

        static string Link(int id, string type, string target) =>
            $"<Relationship Id=\"r{id}\" Type=\"{Links}/{type}\" Target=\"{target}\"/>";

        static string Relationships(string links) =>
            $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{links}</Relationships>";
    }

    // An inline text is never a formula.
    private static string TextCell(string text) =>
        $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(string.Concat(text.Where(letter => !char.IsControl(letter))))}</t></is></c>";

    private void Cell(string xml)
    {
        if (!isInRow && (sheet is null || rows == rowsOfSheet))
        {
            EndSheet();
            BeginSheet();
        }

        if (!isInRow)
        {
            sheet!.Write($"<row r=\"{++rows}\">");
        }

        isInRow = true;
        sheet!.Write(xml);
    }

    private void BeginSheet()
    {
        sheet = new(zip.CreateEntry($"xl/worksheets/sheet{++sheets}.xml", CompressionLevel.Fastest).Open(), bufferSize: 1 << 15);
        sheet.Write($"<worksheet {Main}><cols><col min=\"1\" max=\"{header.Count}\" width=\"20\" customWidth=\"1\"/></cols>"
            + $"<sheetData><row r=\"1\">{string.Concat(header.Select(TextCell))}</row>");
        rows = 1;
    }

    private void EndSheet()
    {
        sheet?.Write("</sheetData></worksheet>");
        sheet?.Dispose();
    }

    private void Part(string name, string xml)
    {
        using var part = new StreamWriter(zip.CreateEntry(name).Open());
        part.Write(xml);
    }
}
