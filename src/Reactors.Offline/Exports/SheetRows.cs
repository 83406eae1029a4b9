using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Reactors.Plant;

namespace Reactors.Offline.Exports;

/// <summary>One sheet of an Excel workbook, a row at a time. A date's cell reads as ISO 8601.</summary>
internal sealed class SheetRows : Rows
{
    /// <summary>A workbook's texts are the one part of it that is held in memory.</summary>
    public const int MaxTextBytes = 128 << 20;

    private const long MaxUnpackedBytes = 4L << 30;

    private readonly IExcelDataReader reader;
    private readonly string path;

    /// <param name="file">It is closed with the rows.</param>
    public SheetRows(Stream file, int sheet, string path)
    {
        this.path = path;
        reader = Open(file, path);
        for (int i = 0; i < sheet; i++)
        {
            Guarded(reader.NextResult, path);
        }
    }

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Text(column) : default;

    /// <summary>Whether a file starts as xlsx or xls does.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<string> SheetNames(Stream file, string path)
    {
        using var reader = Open(file, path);
        List<string> names = [];
        do
        {
            names.Add(reader.Name ?? "");
        }
        while (Guarded(reader.NextResult, path));
        return names;
    }

    public override bool Next()
    {
        Count = 0;
        while (Count == 0 && Guarded(reader.Read, path))
        {
            Line++;
            Count = reader.FieldCount;
            while (Count > 0 && reader.GetValue(Count - 1) is not double && Text(Count - 1).Length == 0)
            {
                Count--;
            }
        }

        return Count > 0;
    }

    public override double? Stored(int column) =>
        (uint)column < (uint)Count && reader.GetValue(column) is double number ? number : null;

    public override void Dispose() => reader.Dispose();

    private static IExcelDataReader Open(Stream file, string path) => Guarded(
        () =>
        {
            CheckSize(file, path);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return ExcelReaderFactory.CreateReader(file);
        },
        path,
        file);

    private static void CheckSize(Stream file, string path)
    {
        if (file.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.FirstOrDefault(part => part.Length > LimitOf(part)) is { } large)
            {
                throw new BadInputException(
                    $"{path}: its part {Wording.Quote(large.Name)} unpacks to more than the limit of {LimitOf(large) >> 20} MiB. "
                    + "Save it as CSV.");
            }
        }

        file.Position = 0;

        static long LimitOf(ZipArchiveEntry part) => part.FullName.Contains("worksheets/") ? MaxUnpackedBytes : MaxTextBytes;
    }

    // The library reports a damaged file by exceptions of many types.
    private static T Guarded<T>(Func<T> read, string path, Stream? toClose = null)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
        {
            toClose?.Dispose();
            throw exception as BadInputException
                ?? new($"{path}: this is no Excel workbook that can be read ({Wording.Printable(exception.Message)}). "
                    + "Save it as xlsx or CSV.");
        }
    }

    private string Text(int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime { Year: < 1901 } clock => clock.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
