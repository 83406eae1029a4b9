using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Plant;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Offline.Tests.Exports;

/// <summary>The files of tests/cases/exports, which imitate real exports. Each must read as its clean twin does, or be told.</summary>
public sealed class ExportCaseTests
{
    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

    [Theory]
    [InlineData("unit-row.csv")]
    [InlineData("unit-column.csv")]
    [InlineData("unit-above.csv")]
    [InlineData("cell-unit.csv")]
    [InlineData("joined-order.csv")]
    [InlineData("joined-tags.csv")]
    [InlineData("sheets.xlsx")]
    [InlineData("several-2.csv several-1.csv")]
    [InlineData("packed.zip")]
    [InlineData("tag-times-text.xlsx")]
    [InlineData("tag-times-number.csv")]
    [InlineData("split-time.csv")]
    [InlineData("unix-name.csv")]
    [InlineData("zone-header.csv")]
    [InlineData("zone-name.csv")]
    [InlineData("asian-time.csv")]
    [InlineData("aligned.txt")]
    [InlineData("no-header.csv")]
    [InlineData("percent.xlsx", "clean-co.csv")]
    public void It_reads_as_the_clean_file_without_a_warning(string files, string clean = "clean.csv")
    {
        var reading = Read(files);

        Assert.Equal(Read(clean).Scans, reading.Scans);
        Assert.Equal("", reading.Notes);
    }

    [Theory]
    [InlineData("wide-quality.csv", "clean-bad.csv", "\"quality 2\" in line 5")]
    [InlineData("long-quality.csv", "clean-bad.csv", "\"quality False\" in line 5")]
    [InlineData("quality-zero.csv", "clean-bad.csv", "\"quality 0\" in line 5")]
    [InlineData("quality-good.csv", "clean-bad.csv", "The commonest, 100, is taken as good; --good")]
    [InlineData("long-names.csv", "clean-bad.csv", "\"quality 0\" in line 5")]
    [InlineData("cell-error.xlsx", "clean-bad.csv", "\"#N/A\" in line 5")]
    [InlineData("gauge.csv", "clean.csv", "read as gauge pressure")]
    [InlineData("brackets.csv", "clean.csv", "\"Reactor inlet\" is no unit")]
    public void It_reads_as_the_clean_file_and_says_why(string file, string clean, string note)
    {
        var reading = Read(file);

        Assert.Equal(Read(clean).Scans, reading.Scans);
        Assert.Contains(note, reading.Notes);
    }

    [Theory]
    [InlineData("same-time.csv", "lost their seconds")]
    [InlineData("year-first.csv", "is read as 2017-03-26, but may be 2026-03-17")]
    [InlineData("compressed.csv", "--between linear")]
    public void What_is_in_doubt_is_told(string file, string note) => Assert.Contains(note, Read(file).Notes);

    [Theory]
    [InlineData("two-sources.csv", "--tag-prefix \"Train")]
    [InlineData("epoch.csv", "--epoch")]
    [InlineData("dst-hourly.csv", "--time-zone")]
    [InlineData("minutes.csv", "mm:ss.0")]
    public void What_cannot_be_settled_is_refused(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(file)).Message);

    [Fact]
    public void The_option_that_a_message_names_settles_it()
    {
        Settles("two-sources.csv", new() { TagPrefix = "TrainA" });
        Settles("epoch.csv", new() { Epoch = new(1904, 1, 1) });
        Settles("year-first.csv", new() { DateOrder = DateOrder.YearFirst });
        Settles("gauge.csv", new() { Units = [("PI100", "barg")] });
        Settles("brackets.csv", new() { Units = [("TI100", "degC")] });
        Settles("aligned.txt", new() { Separator = ' ' });
        Settles("zone-name.csv", new() { TimeZone = Berlin });
        Settles("compressed.csv", new() { IsLinear = true }, "clean-ramp.csv");
        Assert.DoesNotContain("--good", Read("quality-good.csv", new() { GoodCodes = ["100"] }).Notes);

        static void Settles(string file, TableOptions options, string clean = "clean.csv")
        {
            Assert.Equal(Read(clean).Scans, Read(file, options).Scans);
            Assert.Equal("", Read(file, options).Notes);
        }
    }

    [Fact]
    public void Hourly_rows_over_the_end_of_summer_time_are_six_hours()
    {
        var hourly = Reading.Aged with { Scan = TimeSpan.FromHours(1) };
        var reading = Reading.Of([PathOf("dst-hourly.csv")], new() { TimeZone = Berlin }, hourly);

        Assert.Equal(Read("clean.csv").Scans.Select(scan => scan[19..]), reading.Scans.Select(scan => scan[19..]));
    }

    [Fact]
    public void An_input_that_goes_blank_in_a_full_table_is_bad_after_an_hour()
    {
        var reading = Read("blank.csv");

        Assert.Contains("FI101=30.04", reading.Scans.Single(scan => scan.Contains("13:30:00")));
        Assert.Contains("FI101=bad", reading.Scans.Single(scan => scan.Contains("13:30:10")));
        Assert.Contains("FI101=30.04", reading.Scans.Single(scan => scan.Contains("15:40:00")));
        Assert.Contains("FI101 has a value every 10 min, but is blank for up to 3.17 h", reading.Notes);
    }

    [Fact]
    public void A_last_row_that_is_cut_short_is_left_out()
    {
        Assert.Equal(Read("clean.csv").Scans[..^1], Read("cut.csv").Scans);
        Assert.Contains("line 7, is cut short", Read("cut.csv").Notes);
    }

    [Fact]
    public void Twelve_digits_are_a_date() => Assert.StartsWith("2026-03-17 12:59:00 TI100=352.76", Read("digit-date.csv").Scans[0]);

    [Fact]
    public void A_plant_file_in_an_Asian_code_page_is_told_so() => Assert.Contains(
        "save it as UTF-8", Assert.Throws<BadInputException>(() => PlantSource.Read(PathOf("codepage.json")).Load()).Message);

    // REACTORS_MUTATIONS gives a longer run.
    [Fact]
    public void A_damaged_export_gives_a_result_or_a_clean_error()
    {
        using var folder = new ScratchFolder();
        byte[][] seeds = [.. Directory.GetFiles(PathOf("")).Order(StringComparer.Ordinal).Select(File.ReadAllBytes)];
        int count = int.TryParse(Environment.GetEnvironmentVariable("REACTORS_MUTATIONS"), out int more) ? more : 500;
        int refused = 0;
        for (int seed = 0; seed < count; seed++)
        {
            File.WriteAllBytes(folder.PathOf("a.csv"), Mutated(seeds, new(seed)));
            try
            {
                using var tags = RecordedTags.Open(
                    [folder.PathOf("a.csv")], Reading.Aged, new() { IsLinear = seed % 2 == 0 }, TestContext.Current.CancellationToken);
                Assert.Equal(tags.End, tags.Rows().Last().Time);
                Assert.All(tags.Notes, note => Assert.Contains("a.csv", note));
            }
            catch (BadInputException refusal)
            {
                Assert.Contains("a.csv", refusal.Message);
                refused++;
            }
            catch (Exception fault)
            {
                Assert.Fail($"Seed {seed}: {fault}");
            }
        }

        Assert.InRange(refused, count / 10, count * 9 / 10);
    }

    private static byte[] Mutated(byte[][] seeds, Random random)
    {
        List<byte> bytes = [.. seeds[random.Next(seeds.Length)]];
        var marks = ",;\t\n\"#[(:./-+ 09eE%\\\0"u8;
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            // The top of a file decides most.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 120));
            byte[] other = seeds[random.Next(seeds.Length)];
            int from = random.Next(2) * random.Next(other.Length);
            switch (random.Next(6))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.Insert(at, marks[random.Next(marks.Length)]);
                    break;
                case 2:
                    bytes.RemoveRange(at, Math.Min(random.Next(1, 40), bytes.Count - at));
                    break;
                case 3:
                    bytes.InsertRange(at, other.Skip(from).Take(random.Next(200)));
                    break;
                case 4:
                    bytes.AddRange(other);
                    break;
                default:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
            }
        }

        return [.. bytes];
    }

    private static string PathOf(string file) => Repository.Case(Path.Combine("exports", file));

    private static Reading Read(string files, TableOptions? options = null) => Reading.Of([.. files.Split(' ').Select(PathOf)], options);
}
