using System.IO.Compression;
using Reactors.Offline.Exports.Files;
using Reactors.Plant;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using static System.FormattableString;

namespace Reactors.Offline.Tests.Exports;

/// <summary>One small history, exported in many more ways. In the texts, @0, @1 and @2 stand for its times, and | ends a line.</summary>
public sealed class ExportKindTests : IDisposable
{
    private const string Clean = "time,TI100,FI101|@0,352.5,30.1|@1,353.5,30.2|@2,354.5,30.3";
    private const string WithBad = "time,TI100,FI101|@0,352.5,30.1|@1,Bad,30.2|@2,354.5,30.3";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    // Units
    [InlineData("time,TI100 (Reactor inlet) [K],FI101 (Steam; kg/h)|@0,625.65,30100|@1,626.65,30200|@2,627.65,30300")]
    [InlineData("time,TI100 K,FI101_t/h|@0,625.65,30.1|@1,626.65,30.2|@2,627.65,30.3")]
    [InlineData("time,TI100,FI101,X1,X2,X3|,Inlet,Steam,a,b,c|,Avg,Avg,,,|,K,t/h,pH,rpm,mS|@0,625.65,30.1,1,1,1|@1,626.65,30.2,1,1,1"
        + "|@2,627.65,30.3,1,1,1")]
    [InlineData("Tag,Description,Unit|TI100,Reactor inlet,K|FI101,Steam,t/h||time,TI100,FI101|@0,625.65,30.1|@1,626.65,30.2"
        + "|@2,627.65,30.3")]
    [InlineData("time,TI100,Unit,FI101,Unit|@0,625.65,K,30.1,t/h|@1,353.5,°C,30200,kg/h|@2,627.65,K,30.3,t/h")]
    [InlineData("time;TI100;FI101|@0;352,5°C;30,1 t/h|@1;626,65 K;30200 kg/h|@2;354,5 °C;30,3 t/h")]
    [InlineData("time,TI100,FI101|,K,t/h|@0,625.65,30.1|time,TI100,FI101|@1,626.65,30.2|time,TI100,FI101|,°C,t/h|@2,354.5,30.3")]
    [InlineData("Zeit,Messstelle,Messwert,Dim.|@0,TI100,625.65,K|@1,TI100,626.65,K|@2,TI100,354.5,°C|@0,FI101,30.1,t/h|@1,FI101,30.2,"
        + "|@2,FI101,30.3,")]
    [InlineData("time,tag,value|@0,TI100 [K],625.65|@1,TI100 [K],626.65|@2,TI100 [K],627.65|@0,FI101,30.1|@1,FI101,30.2|@2,FI101,30.3")]
    [InlineData("time,TI100 in K,FI101 {kg/h}|@0,625.65,30100|@1,626.65,30200|@2,627.65,30300")]
    [InlineData("Pen 1: TI100 (K)|Pen 2: FI101 (t/h)|time,TI100,FI101|@0,625.65,30.1|@1,626.65,30.2|@2,627.65,30.3")]
    [InlineData(Clean + "||Tag,Unit|TI100,°C|FI101,t/h")]
    [InlineData("time,TI100,FI101|,Reactor inlet [K],Steam to the reformer|@0,625.65,30.1|@1,626.65,30.2|@2,627.65,30.3")]
    [InlineData(",Reactor inlet,Steam to the reformer (kg/h)|time,TI100,FI101|@0,352.5,30100|@1,353.5,30200|@2,354.5,30300")]
    // Several tables
    [InlineData("time,TI100|@0,352.5|@1,353.5|@2,354.5|time,XI7|@0,1.5|@1,2.5|Page 2 of 2|time,FI101|@0,30.1|@1,30.2|@2,30.3")]
    [InlineData("Fecha,XI7|@0,1.5|@1,2.5|Fecha,TI100|@0,352.5|@1,353.5|@2,354.5|Fecha,XI8|@2,7.5|Fecha,FI101|@0,30.1|@1,30.2|@2,30.3")]
    [InlineData("Tag: TI100|Unit: K|Time,Value|@0,625.65|@1,626.65|@2,627.65||Tag: FI101|Time,Value|@0,30.1|@1,30.2|@2,30.3")]
    [InlineData("TI100|@0,352.5|@1,353.5|@2,354.5|FI101|@0,30.1|@1,30.2|@2,30.3")]
    [InlineData("time,TI100|@0,352.5|@1,353.5|time,FI101,TI100|@2,30.3,354.5|tag,time,value|FI101,@0,30.1|FI101,@1,30.2")]
    [InlineData("tag,time,value|TI100,@0,352.5|TI100,@1,353.5|TI100,@2,354.5|value,tag,time|30.1,FI101,@0|30.2,FI101,@1|30.3,FI101,@2")]
    // A time for each tag
    [InlineData("TI100 Time;TI100 ValueY;XI7 Time;XI7 ValueY;FI101 Time;FI101 ValueY|@0;352,5;@1;1;@0;30,1|@1;353,5;@2;1;@1;30,2"
        + "|@2;354,5;;;@2;30,3")]
    [InlineData("TI100,,FI101,|@0,352.5,@0,30.1|@0,352.5,@1,30.2|@1,353.5,@2,30.3|@2,354.5, , ")]
    [InlineData("TI100,Time,FI101,Time.1|352.5,@0,30.1,@0|352.5,@0,30.2,@1|353.5,@1,30.3,@2|354.5,@2,,")]
    [InlineData("TI100,,,FI101,,|Time,Value,Quality,Time,Value,Quality|@0,352.5,Good,@0,30.1,Good|@1,353.5,Good,@1,30.2,Good"
        + "|@2,354.5,Good,@2,30.3,Good")]
    // Columns that do not matter
    [InlineData("time,TI100,TI100.SP,Pump status,FI101,Remarks|@0,352.5,350,1,30.1,|@1,353.5,355,0,30.2,checked|@2,354.5,355,1,30.3,")]
    [InlineData("id,tag,time,value,min,Comment|1,TI100,@0,352.5,1.5,|2,TI100,@1,353.5,2.5,a|3,TI100,@2,354.5,1.5,|4,FI101,@0,30.1,1.5,"
        + "|5,FI101,@1,30.2,1.5,|6,FI101,@2,30.3,1.5,")]
    [InlineData("time,TI100 (Min),TI100 (Avg),FI101.SP,FI101.PV|@0,1,352.5,9,30.1|@1,1,353.5,9,30.2|@2,1,354.5,9,30.3")]
    [InlineData("time,TI100,FI101,Mode,Pump|@0,352.5,30.1,Auto,1|@1,353.5,30.2,Manual,0|@2,354.5,30.3,Auto,1")]
    [InlineData("Sample,Sampled,Analyte,Result,Limit|7,@0,TI100,352.5,400.5|8,@1,TI100,353.5,400.5|9,@2,TI100,354.5,400.5"
        + "|7,@0,FI101,30.1,40.5|8,@1,FI101,30.2,40.5|9,@2,FI101,30.3,40.5")]
    [InlineData("time,TI100,TI100.MODE,TI100.OP,FI101|@0,352.5,AUT,0,30.1|@1,353.5,MAN,1,30.2|@2,354.5,AUT,0,30.3")]
    // Times
    [InlineData("Reported,Sampled,TI100,FI101|@2,@0,352.5,30.1|@2,@1,353.5,30.2|@2,@2,354.5,30.3")]
    [InlineData("Trend (UTC+01:00)|time,TI100,FI101|2026-03-17 13:59:50,352.5,30.1|2026-03-17 14:00:00,353.5,30.2"
        + "|2026-03-17 14:00:10,354.5,30.3")]
    [InlineData("time,TI100,FI101|20260317_125950,352.5,30.1|17/03/2026 01:00:00 p. m.,353.5,30.2|2026-03-17-13.00.10,354.5,30.3")]
    [InlineData("Hora,Día,TI100,FI101|12:59:50,17/03/2026,352.5,30.1|13:00:00,17/03/2026,353.5,30.2|13:00:10,17/03/2026,354.5,30.3")]
    [InlineData("Date,Heure,TI100,FI101|2026-03-17,12:59:50,352.5,30.1|2026-03-17,13:00:00,353.5,30.2|2026-03-17,13:00:10,354.5,30.3")]
    [InlineData("Date,Time,TI100,FI101|20260317,125950,352.5,30.1|20260317,130000,353.5,30.2|20260317,130010,354.5,30.3")]
    [InlineData("t,TI100,FI101|20260317125950,352.5,30.1|20260317130000,353.5,30.2|20260317130010,354.5,30.3")]
    [InlineData(",TI100,FI101|1773752390,352.5,30.1|1773752400,353.5,30.2|1773752410,354.5,30.3")]
    [InlineData("TI100,FI101,epoch_us|352.5,30.1,1773752390000000|353.5,30.2,1773752400000000|354.5,30.3,1773752410000000")]
    [InlineData("time,TI100,FI101|639093491900000000,352.5,30.1|639093492000000000,353.5,30.2|639093492100000000,354.5,30.3")]
    [InlineData("Date/Time (Asia/Tokyo),TI100,FI101|2026年3月17日 午後9時59分50秒,352.5,30.1|2026/03/17 午後 10:00:00,353.5,30.2"
        + "|2026. 3. 17. 오후 10:00:10,354.5,30.3")]
    [InlineData("Time UTC+5:30,TI100,FI101|2026-03-17 18:29:50,352.5,30.1|2026-03-17 18:30:00,353.5,30.2|2026-03-17 18:30:10,354.5,30.3")]
    [InlineData("Time zone: Europe/Berlin|time,TI100,FI101|2026-03-17 13:59:50,352.5,30.1|2026-03-17 14:00:00,353.5,30.2"
        + "|2026-03-17 14:00:10,354.5,30.3")]
    [InlineData("time,TI100,FI101|2026-03-17 08:59:50 EDT,352.5,30.1|2026-03-17T14:00:00+01:00[Europe/Berlin],353.5,30.2"
        + "|2026-03-17 14:00:10 Europe/Berlin,354.5,30.3")]
    [InlineData("Date and time          TI100   FI101|-------------------   -----   -----|@0   352.5    30.1|@1   353.5    30.2"
        + "|@2   354.5    30.3")]
    public void It_reads_as_the_clean_one_without_a_warning(string text) => AssertReads(Clean, "", Read(text));

    [Theory]
    [InlineData("time,TI100,Quality,FI101,Quality|@0,352.5,Good,30.1,Good|@1,0,Bad,30.2,Good|@2,354.5,Good,30.3,Good")]
    [InlineData("time,Status,TI100,Status.1,FI101|@0,192,352.5,192,30.1|@1,24,0,192,30.2|@2,192,354.5,192,30.3")]
    [InlineData("time,TI100,FI101,FI101_Q,TI100_Q|@0,352.5,30.1,192,192|@1,,30.2,192,0|@2,354.5,30.3,192,192")]
    [InlineData("time,TI100,,FI101,Güte FI101|@0,352.5,Good,30.1,0|@1,0,Uncertain,30.2,0|@2,354.5,Good,30.3,0")]
    [InlineData("time,TI100,TI100 (Quality),FI101,FI101Status|@0,352.5,0,30.1,0|@1,0,2,30.2,0|@2,354.5,0,30.3,0")]
    [InlineData("time,TI100,TI100 xq,FI101|@0,352.5,192,30.1|@1,0,8,30.2|@2,354.5,192,30.3")]
    [InlineData("time,TI100,TI100.valid,FI101|@0,352.5,1,30.1|@1,0,0,30.2|@2,354.5,1,30.3")]
    [InlineData("t,n,v,x|@0,TI100,352.5,Good|@1,TI100,0,BadCommFailure|@2,TI100,354.5,Good|@0,FI101,30.1,Good|@1,FI101,30.2,Good"
        + "|@2,FI101,30.3,Good")]
    [InlineData("time,tag,value,StatusCode|@0,TI100,352.5,0x00000000|@1,TI100,0,0x80310000|@2,TI100,354.5,0x00960000|@0,FI101,30.1,0"
        + "|@1,FI101,30.2,0|@2,FI101,30.3,0")]
    [InlineData("time,tag,value,Status|@0,TI100,352.5,0|@1,TI100,246,246|@2,TI100,354.5,0|@0,FI101,30.1,0|@1,FI101,30.2,0|@2,FI101,30.3,0")]
    [InlineData("time,tag,value,Status|@0,TI100,352.5,|@1,TI100,0,E|@2,TI100,354.5,|@0,FI101,30.1,|@1,FI101,30.2,|@2,FI101,30.3,")]
    [InlineData("time,tag,value,Good,Questionable|@0,TI100,352.5,1,0|@1,TI100,0,1,1|@2,TI100,354.5,1,0|@0,FI101,30.1,1,0"
        + "|@1,FI101,30.2,1,0|@2,FI101,30.3,1,0")]
    [InlineData("time,tag,value,Quality,QualityDetail,OPCQuality|@0,TI100,352.5,133,192,192|@1,TI100,0,1,24,24|@2,TI100,354.5,0,192,192"
        + "|@0,FI101,30.1,0,192,192|@1,FI101,30.2,0,192,192|@2,FI101,30.3,0,192,192")]
    [InlineData("time,TI100,Zustand,FI101,Zustand|@0,352.5,gut,30.1,gut|@1,0,gestört,30.2,gut|@2,354.5,gut,30.3,gut")]
    [InlineData("time,TI100,Kvalitet,FI101,Kvalitet.1|@0,352.5,192,30.1,192|@1,0,500,30.2,192|@2,354.5,192,30.3,192")]
    [InlineData("time,TI100,TI100 State,FI101|@0,352.5,OK,30.1|@1,0,Fault,30.2|@2,354.5,OK,30.3")]
    [InlineData(";Time,Marker,TI100,Sts_00,FI101,Sts_01|@0,B,352.5,,30.1,|@1,,0,E,30.2,|@2,,354.5,,30.3,|")]
    public void A_bad_quality_is_a_bad_value_and_nothing_else_is_told(string text)
    {
        var reading = Read(text);

        AssertReads(WithBad, "TI100 has 1 bad value", reading);
        Assert.DoesNotContain('\n', reading.Notes);
    }

    [Theory]
    [InlineData("time,TI100,TI100.xyz,FI101|@0,352.5,0,30.1|@1,0,2,30.2|@2,354.5,0,30.3", "--quality-column \"TI100.xyz\"")]
    [InlineData("time,TI100,FI101,Status|@0,352.5,30.1,0|@1,0,0,3|@2,354.5,30.3,0", "--quality-column \"Status\"")]
    [InlineData("time,tag,value,Zustand|@0,TI100,352.5,A|@1,TI100,0,F|@2,TI100,354.5,A", "--quality-column \"Zustand\"")]
    [InlineData("time,tag,value,Train|@0,TI100,352.5,A|@1,TI100,210.5,B|@2,TI100,354.5,A", "--where \"Train=A\"")]
    [InlineData("time,Train,TI100|@0,A,352.5|@0,B,210.5|@1,A,353.5", "--where")]
    [InlineData("time,TI100,FI101|Span,500,60|@0,352.5,30.1", "the row \"Span\"")]
    [InlineData("time,TI100,FI101|@0,352.5,30.1|@1,353.5,3", "may be cut short")]
    [InlineData("time,TI100,FI101|@0,352.5,30.1|@0,352.5,30.1|@1,35|@2,354.5,30.3|@2,354.5,30.3|", "line 4 has fewer cells")]
    [InlineData("Tag: TI100|Time,Value|@0,352.5|Tag: XI7|Time,Value|@1,1.5", "names none of the plant's tags")]
    [InlineData("time,TI100|827067590,352.5", "--epoch")]
    [InlineData("time,PI100 (kPa)|@0,2700", "read as absolute")]
    [InlineData("time,TI100,Trust,FI101,Trust|@0,352.5,100.0,30,100.0|@1,0,0.0,30,100.0|@2,354.5,100.0,30,100.0", "--quality-column")]
    [InlineData("time,TI100,FI101,Etat TI100|@0,352.5,30,a|@1,0,30,b|@2,354.5,30,a", "--quality-column \"Etat TI100\"")]
    [InlineData("time,TI100,FI101,Daten|@0,352.5,30,OK|@1,0,0,Fault|@2,354.5,30,OK", "--quality-column \"Daten\"")]
    [InlineData("time,TI100,Jakość|@0,352.5,Dobra|@1,0,Zła|@2,354.5,Dobra", "--quality-column")]
    [InlineData("time,TI100 - Reactor inlet (K)|@0,625.65", "is read as TI100")]
    [InlineData("time,TI100|@0,625.65|@1,626.65", "TI100 is never below 625.")]
    [InlineData("time,FI101|@0,30100", "name that with --unit")]
    [InlineData("time,PI100|@0,26.5||Tag,Description,Unit|PI100,Inlet,psig", "PI100 is in psig in one place")]
    [InlineData("time,PI100,FI101|@0,26.5,30|Unit,psig,t/h", "units below the data")]
    [InlineData("Timestamp,Sample time,Tag,Value|@2,@0,TI100,352.5", "not of column \"Sample time\"")]
    [InlineData("Exported,Tag,Logged,Value|@2,TI100,@0,352.5", "--time-column")]
    [InlineData("Tag,Time,Value,Tag,Time,Value|TI100,@0,352.5,FI101,@0,30.1", "side by side")]
    [InlineData("time,TI100|@0+01:00,352.5|time,FI101|@1,30.1", "--time-zone")]
    public void What_may_matter_is_told(string text, string note) => Assert.Contains(note, Read(text).Notes);

    [Theory]
    [InlineData("time,tag,value,Quality|@0,TI100,352.5,1|@1,TI100,0,2", "--good")]
    [InlineData("time,tag,Istwert,Toleranz|@0,TI100,352,0.5|@1,TI100,353,0.5", "--value-column")]
    [InlineData("time,tag,low,high|@0,TI100,352.5,353.5", "--value-column")]
    [InlineData("time,TI100|,Nm3/h|@0,352.5", "--unit \"TI100=degC\"")]
    [InlineData("time,FI100|,m³/h|@0,352.5", "--unit \"FI100=Nm3/h\"")]
    [InlineData("time,TI100|2026-03-17 07:00 CST,352.5", "--time-zone")]
    [InlineData("time,A\\TI100,B\\TI100|@0,352.5,210|@1,352.5,210", "--tag-prefix")]
    [InlineData("time,TI100,Sampled,FI101|@0,352.5,@1,30.1", "--time-column")]
    [InlineData("time,TI100,time,FI101|@0,352.5,@0,30.1|@1,352.5,,30.1", "column 3")]
    [InlineData("@0,352.5,30.1|@1,353.5,30.2", "no header")]
    [InlineData("time                  TI100   FI101|@0   352.5    30.1|@1            30.2|", "lacks a cell")]
    [InlineData("tag,time,value|Site/Shift/TI100,@0,352.5", "--tag-prefix \"Site/Shift/\"")]
    [InlineData("time,Site.TI100|@0,352.5", "--tag-prefix \"Site.\"")]
    public void What_cannot_be_settled_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void Options_name_the_columns()
    {
        const string Text = "a,b,c,d,e,f,g|@2,@0,TI100,1.5,625.65,y,A|@2,@1,TI100,1.5,0,n,A|@2,@2,TI100,1.5,627.65,y,A"
            + "|@2,@2,TI100,1.5,9,y,B|@2,@0,FI101,1.5,30.1,y,A|@2,@1,FI101,1.5,30.2,y,A|@2,@2,FI101,1.5,30.3,y,A";
        var options = new TableOptions
        {
            Columns = [(Role.Time, "b"), (Role.Tag, "3"), (Role.Value, "E"), (Role.Quality, "f")],
            GoodCodes = ["y"],
            Conditions = [("g", "A")],
            Units = [("TI100", "K")],
        };

        AssertReads(WithBad, "\"quality n\"", Read(Text, options));
        Assert.Contains("--unit-column names \"h\"", Refusal([Write("a.csv", Clean)], new() { Columns = [(Role.Unit, "h")] }));
    }

    [Fact]
    public void A_unit_that_the_user_names_is_not_doubted() =>
        Assert.Equal("", Read("time,TI100|@0,625.65||TI100,K", new() { Units = [("TI100", "degC")] }).Notes);

    [Fact]
    public void The_time_of_the_source_wins_over_that_of_the_server() => Assert.StartsWith(
        "2026-03-17 12:59:50", Read("NodeId,ServerTimestamp,SourceTimestamp,Value|TI100,@2,@0,352.5").Scans.Single());

    [Fact]
    public void Files_for_each_tag_or_day_are_one_history()
    {
        string[] byTag =
            [Write("TI100.csv", "Time,Value [K]|@0,625.65|@1,626.65|@2,627.65"), Write("x_fi101_march.csv", "@0;30,1|@1;30,2|@2;30,3")];
        string[] overlapping =
            [Write("1.csv", Clean[..Clean.LastIndexOf('|')]), Write("2.csv", "time,FI101,TI100|@1,30.2,353.5|@2,30.3,354.5")];

        AssertReads(Clean, "", Reading.Of(byTag));
        AssertReads(Clean, "", Reading.Of(overlapping));
        AssertReads(Clean, "read with that of the file before", Reading.Of([overlapping[0], Write("3.csv", "@2,354.5,30.3")]));
        AssertReads(Clean, "4.csv: it has no sample", Reading.Of([.. byTag, Write("4.csv", "time,XI7|@0,1")]));
        Assert.Contains("5.csv: there is no time column", Refusal([.. byTag, Write("5.csv", "AI110|5.1")]));
    }

    [Fact]
    public void One_day_settles_the_dates_of_another()
    {
        string[] days = [Write("a.csv", "time,TI100|02/04/2026 23:59:50,1"), Write("b.csv", "time,TI100|03/04/2026 00:00:00,2")];

        Assert.Equal(["2026-04-02 23:59:50 TI100=1", "2026-04-03 00:00:00 TI100=2"], Reading.Of(days).Scans);
        Assert.Equal(Reading.Of(days).Scans, Read("time,TI100|26/04/02 23:59:50,1|26/04/03 00:00:00,2").Scans);
    }

    [Fact]
    public void Sheets_go_on_from_each_other_and_those_that_repeat_them_are_left_out()
    {
        (string, string)[] sheets =
        [
            ("About", "Shift report\nMade by,Ann"), ("Totals", "Of,TI100,FI101\nMean,353.5,30.2"),
            ("1", Text(WithBad[..WithBad.LastIndexOf('|')].Replace("Bad", "#DIV/0!"))), ("2", Text("@2,354.5,30.3")),
        ];
        string twice = Reading.Workbook(folder.PathOf("b.xlsx"), ("Means", Text("time,TI100|@0,1|@2,1")), ("Data", Text(Clean)));

        var reading = Reading.Of([Reading.Workbook(folder.PathOf("a.xlsx"), sheets)]);
        AssertReads(WithBad, "sheet \"1\": TI100 has 1 bad value; the first is \"#DIV/0!\" in line 3.", reading);
        Assert.DoesNotContain('\n', reading.Notes);
        AssertReads(Clean, "sheet \"Means\": another sheet has its tags", Reading.Of([twice]));
        AssertReads(Clean, "", Reading.Of([twice], new() { Sheets = ["data"] }));
    }

    [Fact]
    public void Archives_are_unpacked_and_a_torn_one_is_refused()
    {
        string zip = Reading.Zip(
            folder.PathOf("a.zip"), ("d/export.csv", Text(Clean)), ("__MACOSX/._export.csv", "\0"), ("plot.pdf", "\"x"));
        string gzip = Gzip(File.ReadAllBytes(zip));

        AssertReads(Clean, "plot.pdf: it is no table", Reading.Of([gzip]));
        File.WriteAllBytes(gzip, File.ReadAllBytes(gzip)[..^20]);
        Assert.Contains("cut short", Refusal([gzip]));
    }

    [Fact]
    public void What_unpacks_past_the_limit_is_refused()
    {
        Assert.Contains("limit of 64 MiB", Refusal([Gzip(new byte[65 << 20])]));
        Assert.Contains("limit of 8 MiB", Refusal([Reading.Workbook(folder.PathOf("a.xlsx"), ("1", new string('x', 9 << 20)))]));
    }

    [Fact]
    public void Lines_join_signals_but_not_results_or_bad_values()
    {
        string text = "time [s],TI100,FI101,AI110|0,350,30,5|20,354,Bad,6|40,,31,";

        Assert.Equal(
            ["TI100=350 FI101=30 AI110=5", "TI100=352 FI101=30 AI110=5", "TI100=354 FI101=bad AI110=6", "TI100=354 FI101=bad AI110=6"],
            Read(text, new() { IsLinear = true }).Scans[..4].Select(scan => scan[20..]));
    }

    [Fact]
    public void Compressed_points_are_told_from_values_that_were_stored_on_change()
    {
        var random = new Random(1);
        int[] seconds = [.. Enumerable.Range(0, 40).Select(i => 200 * i + 10 * random.Next(15))];

        Assert.Contains("--between linear", Read(Points(_ => 350 + Math.Round(5 * random.NextDouble(), 2))).Notes);
        Assert.Equal("", Read(Points(_ => 350 + Math.Round(5 * random.NextDouble(), 2)), new() { IsLinear = false }).Notes);
        Assert.Equal("", Read(Points(i => 350 + 0.1 * Math.Abs(i - 20))).Notes);

        string Points(Func<int, double> value) =>
            "tag,time,value|" + string.Join('|', seconds.Select((second, i) => Invariant($"TI100,{1773752390 + second},{value(i):0.##}")));
    }

    [Fact]
    public void Six_silent_hours_among_irregular_samples_are_told()
    {
        Assert.Contains("no tag has a sample for 6.0", Read(Samples(6 * 3600), new() { IsLinear = true }).Notes);
        Assert.Equal("", Read(Samples(600), new() { IsLinear = true }).Notes);

        static string Samples(int silence) => "tag,time,value|" + string.Join('|', Enumerable.Range(0, 80).Select(i => Invariant(
            $"{(i % 2 == 0 ? "TI100" : "FI101")},{1773752390 + 60 * i + i * i % 53 + (i < 40 ? 0 : silence)},{30 + i % 7}")));
    }

    [Fact]
    public void Flags_time_tags_and_laboratory_results_are_read()
    {
        var plant = PlantSource.Read(Repository.Case("aged.json")).With(
            new("measurements[0].validWhen", """{ "tag": "XS1", "equals": true }"""),
            new("measurements[5]",
                """{ "variable": "HTS.Outlet.Dry.CO", "tag": "LAB1", "unit": "%", "source": "manual", "delay": "10 s" }"""),
            new("measurements[6]", """{ "variable": "HTS.Outlet.Dry.CO", "tag": "AI110", "unit": "%", "timeTag": "AT110" }""")).Load();
        string main = Write(
            "a.csv", "time,TI100,AT110,AI110,TI101,XS1|@0,350,@0,5.1,360,True|@1,350,@0,5.1,361,False|@2,350,@1,5.2,362,On");
        string lab = Write("lab.csv", "Sampled,LAB1|@0,4.9");

        Assert.Equal(
            ["TI101=360 LAB1=NaN AI110=5.1", "TI101=NaN LAB1=4.9 AI110=NaN", "TI101=362 LAB1=NaN AI110=5.2"],
            Reading.Of([main, lab], plant: plant).Scans.Select(scan => scan[30..]));
        var refusal = Assert.Throws<BadInputException>(() => Reading.Of([Write("b.csv", "time,TI100,TI101|@0,350,360")], plant: plant));
        Assert.Contains("it has no XS1", refusal.Message);
    }

    private static string Text(string text) => text.Replace('|', '\n')
        .Replace("@0", "2026-03-17 12:59:50").Replace("@1", "2026-03-17 13:00:00").Replace("@2", "2026-03-17 13:00:10");

    private static string Refusal(string[] paths, TableOptions? options = null) =>
        Assert.Throws<BadInputException>(() => Reading.Of(paths, options)).Message;

    /// <param name="note">Part of the warnings; empty if there must be none.</param>
    private void AssertReads(string expected, string note, Reading reading)
    {
        Assert.Equal(Read(expected).Scans, reading.Scans);
        Assert.True(note == "" ? reading.Notes == "" : reading.Notes.Contains(note), $"The warnings are: {reading.Notes}");
    }

    private string Gzip(byte[] bytes)
    {
        using var packed = new GZipStream(File.Create(folder.PathOf("a.gz")), CompressionLevel.Optimal);
        packed.Write(bytes);
        return folder.PathOf("a.gz");
    }

    private string Write(string name, string text) => folder.Write(name, Text(text));

    private Reading Read(string text, TableOptions? options = null) => Reading.Of([Write("history.csv", text)], options);
}
