using System.Globalization;
using System.IO.Compression;
using System.Text;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Tests.Exports;

public sealed class HistoryTests : IDisposable
{
    // What each of the sample files below holds.
    private const string Expected = "04-14 23:59:50 352.5 86766|04-15 00:00:00 353.25 bad|04-15 00:00:10 353.25 87000";

    private static readonly Wanted[] Names =
    [
        new("TI100", Dimension.Temperature, Dimension.Temperature.Unit("degC")),
        new("FI100", Dimension.Flow, Dimension.Flow.Unit("Nm3/h")),
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time,TI100,FI100\n2026-04-14T23:59:50Z,352.5,86766\n2026-04-15T00:00:00Z,353.25,I/O Timeout\n"
        + "2026-04-15T00:00:10Z,,87000")]
    [InlineData("Bericht;;\r\nErstellt;16.04.2026;\r\n;;\r\nZeit;ti100;fi100\r\n;°C;Nm³/h\r\n14.04.2026 23:59:50;352,5;86.766\r\n"
        + "\r\n"
        + "15.04.2026 00:00:00;353,25;#NV\r\n15.04.2026 00:00:10;;87.000\r\nMittelwert;353;86.883\r\n")]
    [InlineData("Date\tTime\tFI100 (Nm3/h)\tTI100\r4/14/2026\t11:59:50 PM\t86,766\t352.5\r4/15/2026\t12:00:00 AM\tNaN\t353.25\r"
        + "4/15/2026\t12:00:10 AM\t8.7E4\t353.25\r")]
    [InlineData("sep=|\n\"When\"|\"TI100\"|\"FI100\"|Note\n46127.000116|353.25|87 000|\"a \"\"b\"\"|\nc\"\n"
        + "46127|353.25|Bad|6\" line\n"
        + "46126.999884|３５２．５|86 766|")]
    [InlineData("\"VarName\";\"TimeString\";\"VarValue\";\"Validity\";\"Time_ms\"\n"
        + "\"TI100\";\"14.04.2026 23:59:50\";352,5;1;46126999884,2593\n"
        + "\"TI100\";\"15.04.2026 00:00:00\";353,25;1;46127000000\n\"$RT_OFF$\";\"15.04.2026 00:00:05\";0;2;46127000057,8704\n"
        + "\"FI100\";\"14.04.2026 23:59:50\";86766;1;46126999884,2593\n\"FI100\";\"15.04.2026 00:00:00\";0;0;46127000000\n"
        + "\"FI100\";\"15.04.2026 00:00:10\";87000;1;46127000115,7407\n\"$RT_COUNT$\";7;;;")]
    [InlineData("NAME,IP_TREND_TIME,IP_TREND_VALUE,IP_TREND_QSTATUS\nFI100,15-APR-26 00:00:10.0,87000,0\n"
        + "FI100,15-APR-26 00:00:00.0,5,-2\n"
        + "FI100,14-APR-26 23:59:50.0,86766,0\nTI100,15-APR-26 00:00:00.0,353.25,0\nTI100,14-APR-26 23:59:50.0,352.5,0")]
    [InlineData("DateTime,TagName,Value,OPCQuality\n2026-04-14 23:59:50.0000000,TI100,352.5,192\n"
        + "2026-04-14 23:59:50.000,FI100,86766,192\n"
        + "2026-04-15 00:00:00,TI100,353.25,192\n2026-04-15 00:00:00,FI100,86766,24\n2026-04-15 00:00:03,XX1,1,192\n"
        + "2026-04-15 00:00:10,FI100,87000,192")]
    [InlineData("#group,false,false,false,false,true,true\n#datatype,string,long,dateTime:RFC3339,double,string,string\n"
        + "#default,_result,,,,,\n"
        + ",result,table,_time,_value,_field,_measurement\n,,0,2026-04-14T23:59:50Z,352.5,TI100,plant\n"
        + ",,0,2026-04-15T00:00:00Z,353.25,TI100,plant\n\n"
        + "#datatype,string,long,string,string,dateTime:RFC3339,double\n,result,table,_field,_measurement,_time,_value\n"
        + ",,1,value,FI100,2026-04-14T23:59:50Z,86766\n,,1,value,FI100,2026-04-15T00:00:00Z,\n"
        + ",,1,value,FI100,2026-04-15T00:00:10Z,87000")]
    public void Exports_of_one_history_read_alike(string text) => Assert.Equal(Expected, Read(text));

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_the_tags()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string path = folder.PathOf("history.xlsx");
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='Notes' sheetId='1' r:id='r1'/>"
                + "<sheet name='Data' sheetId='2' r:id='r2'/></sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{Link(1, "worksheet", "worksheets/1")}{Link(2, "worksheet", "worksheets/2")}"
                + $"{Link(3, "styles", "styles")}</Relationships>");
            Add("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs count='2'><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");
            Add("xl/worksheets/1.xml", Sheet("About|this|file|here"));
            Add("xl/worksheets/2.xml", Sheet(
                "Shift report", "Timestamp|TI100|FI100", "46126.99988425926|352.5|86766", "46127|353.25|Bad Input",
                "46127.00011574074|353.25|87000"));

            void Add(string name, string xml)
            {
                using var part = zip.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        Assert.Equal(Expected, ReadFile(path, new()));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..200]);
        Assert.Contains("workbook", Assert.Throws<BadInputException>(() => ReadFile(path, new())).Message);

        static string Link(int id, string type, string target) =>
            $"<Relationship Id='r{id}' Type='{Links}/{type}' Target='{target}.xml'/>";

        static string Sheet(params string[] rows) => $"<worksheet {Main}><sheetData>"
            + string.Concat(
                rows.Select(row => $"<row>{string.Concat(row.Split('|').Select(Cell))}</row>")) + "</sheetData></worksheet>";

        static string Cell(string text, int column) => char.IsDigit(text[0])
            ? $"<c s='{(column == 0 ? 1 : 0)}'><v>{text}</v></c>"
            : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1252)]
    public void A_unit_survives_any_encoding(int codePage)
    {
        var encoding = codePage == 1252 ? UserFile.Windows1252 : Encoding.GetEncoding(codePage);
        File.WriteAllText(folder.PathOf("a.csv"), "time [s],TI100 [°C],FI100\n,,Nm³/h\n0,1,2", encoding);
        using var history = Open(folder.PathOf("a.csv"), new());
        Assert.Equal(("°C", "Nm³/h"), (history["TI100"]!.Sources[0].Unit!.Symbol, history["FI100"]!.Sources[0].Unit!.Symbol));
    }

    [Theory]
    [InlineData("2026-04-02T15:04:05+02:00")]
    [InlineData("2026/04/02 13:04:05")]
    [InlineData("2026-04-02 08:04:05 -0500 EST")]
    [InlineData("20260402T130405Z")]
    [InlineData("2.4.26 13:04:05")]
    [InlineData("02-APR-26 01.04.05.000000 PM")]
    [InlineData("Thu, 02 Apr 2026 13:04:05 GMT")]
    [InlineData("April 2, 2026 1:04:05 pm")]
    [InlineData("46114.54450")]
    [InlineData("1775135045")]
    [InlineData("1775135045000000000")]
    public void A_time_may_be_written_in_many_ways(string time) =>
        Assert.Equal("04-02 13:04:05 1 2", Read($"time;TI100;FI100\n{time};1;2"));

    [Theory]
    [InlineData("02/04/2026 10:00", "13/04/2026 10:00", "04-02")]
    [InlineData("02/04/2026 10:00", "02/13/2026 10:00", "02-04")]
    [InlineData("02/04/2026 23:59", "03/04/2026 00:00", "04-02")]
    [InlineData("02/04/2026 23:59", "02/05/2026 00:00", "02-04")]
    public void Later_rows_settle_whether_the_day_comes_first(string first, string second, string date) =>
        Assert.StartsWith(date, Read($"time,TI100\n{first},1\n{second},2"));

    [Fact]
    public void Options_settle_what_the_file_does_not()
    {
        const string Text = "time\tTI100\tFI100\n02/04/2026 10:00\t1\t86,766";
        Assert.Contains("--date-order", Refusal(Text));
        Assert.Contains("--decimal", Refusal(Text, new() { DateOrder = DateOrder.DayFirst }));
        Assert.Equal("04-02 10:00:00 1 86.766", Read(Text, new() { DateOrder = DateOrder.DayFirst, DecimalMark = ',' }));
        Assert.Equal("02-04 10:00:00 1 86766", Read(Text, new() { DateOrder = DateOrder.MonthFirst, DecimalMark = '.' }));
    }

    [Fact]
    public void The_hour_that_the_clocks_repeat_needs_a_zone_and_is_then_read_in_order()
    {
        const string Text =
            "time,TI100,FI100\n25.10.2026 01:50,1,0\n25.10.2026 02:50,2,0\n25.10.2026 02:10,3,0\n25.10.2026 03:00,4,0";
        Assert.Contains("--time-zone", Refusal(Text));
        Assert.Equal(
            "10-24 23:50:00 1 0|10-25 00:50:00 2 0|10-25 01:10:00 3 0|10-25 02:00:00 4 0",
            Read(Text, new() { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") }));
    }

    [Theory]
    [InlineData("", "no header")]
    [InlineData("time,TI100\n", "no rows")]
    [InlineData("TI100,FI100\n1,2", "no time column")]
    [InlineData("time [s],TI100,ti100\n0,1,2", "two columns")]
    [InlineData("time [s],TI100\n0,1\n5,1\n4,1", "line 4")]
    [InlineData("time [s],TI100\n0,1\nsoon,1", "\"soon\"")]
    [InlineData("time [s],TI100\n0,352,5", "3 cells")]
    [InlineData("time [s],TI100\n0,1\n1,\"2\n2,3", "never closed")]
    [InlineData("time,TI100\n2026-02-28,1\n2026-02-30,1\n2026-03-01,1", "\"2026-02-30\"")]
    [InlineData("time,tag,value\n2026-02-28,PI100,1", "Its tags are PI100")]
    public void A_wrong_file_gets_its_cause(string text, string fragment) => Assert.Contains(fragment, Refusal(text));

    [Fact]
    public void Text_in_place_of_numbers_is_counted()
    {
        string path = folder.Write("a.csv", "time [s],TI100\n0,1\n1,I/O Timeout\n2,\n3,Bad Input");
        using var history = Open(path, new());
        var series = history["TI100"]!;
        List<string?> faults = [];
        while (history.Read())
        {
            faults.Add(history.CursorOf(series) is { IsFresh: true, Latest: { } sample } ? series.FaultOf(sample) : "held");
        }

        Assert.Equal([null, "I/O Timeout", "held", "Bad Input"], faults);
        Assert.EndsWith("TI100 has 2 bad values; the first is \"I/O Timeout\" in line 3.", Assert.Single(history.Notes.Sentences));
    }

    [Fact]
    public void Samples_beyond_the_memory_are_merged_from_disk()
    {
        var random = new Random(1);
        var samples = Enumerable.Range(1, 5000).Select(line => new Sample(random.Next(900), random.NextDouble(), line, 0, 0))
            .ToList();
        using var scratch = FileWindow.Scratch();
        var sorter = new SampleSorter(new(scratch), runLength: 300);
        samples.ForEach(sample => sorter.Add(sample));
        Assert.Equal(samples.OrderBy(sample => sample.Ticks), sorter.Sorted());
    }

    [Fact]
    public void What_is_written_reads_back_to_twelve_digits()
    {
        var random = new Random(2);
        double[] values =
        [
            0, 1, 0.1, 1e-6, 1000, 9.9999999999999, 0.99999999999996, 99_999_999_999.99,
            .. Enumerable.Range(0, 20_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 14))),
        ];
        using (var file = File.Create(folder.PathOf("a.csv")))
        {
            var csv = new CsvWriter(file);
            csv.Write("=x,y");
            foreach (double value in values)
            {
                csv.EndRow();
                csv.Write(value);
            }

            csv.Flush();
        }

        string[] lines = File.ReadAllLines(folder.PathOf("a.csv"));
        Assert.Equal("\"'=x,y\"", lines[0]);
        Assert.Equal(
            values,
            lines[1..].Select(line => NumberText.TryParse(line, '.', out double value) ? value : double.NaN),
            (a, b) => Math.Abs(a - b) <= 5.1e-12 * Math.Abs(a));
    }

    private static History Open(string path, TableOptions options)
    {
        using var files = ExportFiles.Open([path], options, TestContext.Current.CancellationToken);
        return History.Of(files, Names, ignoresTime: false, TestContext.Current.CancellationToken);
    }

    private static string ReadFile(string path, TableOptions options)
    {
        using var history = Open(path, options);
        List<string> rows = [];
        while (history.Read())
        {
            rows.Add(string.Create(CultureInfo.InvariantCulture,
                $"{history.Time:MM-dd HH:mm:ss.FFF} {Value("TI100")} {Value("FI100")}"));
        }

        return string.Join('|', rows).Replace("NaN", "bad");

        double Value(string name) => history[name] is { } series ? history.CursorOf(series).Latest?.Value ?? double.NaN : double.NaN;
    }

    private string Read(string text, TableOptions? options = null) =>
        ReadFile(folder.Write("history.csv", text), options ?? new());

    private string Refusal(string text, TableOptions? options = null) =>
        Assert.Throws<BadInputException>(() => Read(text, options)).Message;
}
