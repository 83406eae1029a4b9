using System.Buffers.Binary;
using System.IO.Compression;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Offline.Exports.Files;

/// <summary>The files of one run, as sheets. What comes from a pipe or an archive is kept in a temporary file.</summary>
internal sealed class ExportFiles : IDisposable
{
    public const int MaxSheets = 10_000;

    private const int MaxNesting = 3;
    private const string Separators = ",;\t|";

    private static readonly string[] TableEndings = ["csv", "tsv", "tab", "txt", "dat", "log", "prn", "asc", "xls", "gz", "zip"];

    private readonly List<IDisposable> opened = [];
    private readonly List<Sheet> sheets = [];
    private readonly List<string> sheetNames = [];
    private readonly CancellationToken cancellation;

    private ExportFiles(IReadOnlyList<string> paths, TableOptions options, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Options = options;
        Place = paths.Count > 2 ? $"{paths[0]} and {paths.Count - 1} more files" : string.Join(" and ", paths.Select(PlaceOf));
    }

    /// <summary>What messages call all of them together.</summary>
    public string Place { get; }

    public TableOptions Options { get; }

    public IReadOnlyList<Sheet> Sheets => sheets;

    /// <summary>The places of what archives hold beside tables.</summary>
    public List<string> OtherFiles { get; } = [];

    /// <param name="paths">"-" stands for standard input.</param>
    /// <exception cref="BadInputException">One is missing, damaged, or past a limit.</exception>
    public static ExportFiles Open(IReadOnlyList<string> paths, TableOptions options, CancellationToken cancellation)
    {
        var files = new ExportFiles(paths, options, cancellation);
        try
        {
            foreach (string path in paths.Distinct())
            {
                files.Add(path);
            }

            files.CheckSheets();
            return files;
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    public void Dispose() => opened.ForEach(file => file.Dispose());

    private static string PlaceOf(string path) => path == "-" ? "standard input" : path;

    private void Add(string path)
    {
        var stream = path == "-" ? Console.OpenStandardInput() : UserFile.Open(path);
        opened.Add(stream);
        var bytes = stream is FileStream { CanSeek: true } file ? new(file, file.Length) : Keep(stream, null);
        var whole = new Sheet(PlaceOf(path), Path.GetFileNameWithoutExtension(path), []) { YearSaved = bytes.Saved.Year };
        Add(bytes, whole, new(whole.Place, bytes.Length), 0);
    }

    // A file's kind is told by its first bytes, whatever its name.
    private void Add(FileWindow bytes, Sheet file, UnpackingLimit limit, int nesting)
    {
        if (nesting > MaxNesting)
        {
            throw file.Error($"archives are nested deeper than the limit of {MaxNesting}");
        }

        try
        {
            switch (bytes.Peek(0, 4))
            {
                case [0x1F, 0x8B, ..]:
                    Add(Gunzipped(bytes, limit), file with { Name = Path.GetFileNameWithoutExtension(file.Name) }, limit, nesting + 1);
                    break;
                case [(byte)'P', (byte)'K', 3, 4] or [(byte)'P', (byte)'K', 5, 6]:
                    AddZip(bytes, file, limit, nesting);
                    break;
                case [0xD0, 0xCF, 0x11, 0xE0]:
                    AddWorkbook(bytes, file);
                    break;
                case [(byte)'7', (byte)'z', 0xBC, 0xAF] or [0xFD, (byte)'7', (byte)'z', (byte)'X'] or [0x28, 0xB5, 0x2F, 0xFD]
                    or [(byte)'B', (byte)'Z', (byte)'h', _] or [(byte)'R', (byte)'a', (byte)'r', (byte)'!']:
                    throw file.Error("only zip and gzip archives are read; unpack this one first");
                case var start:
                    AddText(bytes, file, start);
                    break;
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or NotSupportedException or EndOfStreamException or ArgumentException)
        {
            throw file.Error($"this archive or workbook is damaged, cut short or encrypted ({Wording.Printable(fault.Message)})");
        }
    }

    private FileWindow Gunzipped(FileWindow bytes, UnpackingLimit limit)
    {
        using var packed = new GZipStream(bytes.Again(), CompressionMode.Decompress);
        var unpacked = Keep(packed, limit);

        // GZipStream takes a cut for the end. A whole file ends with the size of its last member.
        const int Shortest = 18;
        return bytes.Length >= Shortest && BinaryPrimitives.ReadUInt32LittleEndian(bytes.Peek(bytes.Length - 4, 4)) <= unpacked.Length
            ? unpacked
            : throw new InvalidDataException("Its end is missing.");
    }

    private void AddZip(FileWindow bytes, Sheet file, UnpackingLimit limit, int nesting)
    {
        using var zip = new ZipArchive(bytes.Again(), ZipArchiveMode.Read);
        if (zip.Entries.Count > MaxSheets)
        {
            throw file.Error($"it has more parts than the limit of {MaxSheets}");
        }

        if (zip.GetEntry("content.xml") is not null && zip.GetEntry("mimetype") is not null)
        {
            throw file.Error("OpenDocument is not read; save it as xlsx or CSV");
        }

        if (WorkbookParts.AreIn(zip))
        {
            WorkbookParts.Check(zip, file, limit);
            AddWorkbook(bytes, file);
            return;
        }

        // Folders have no name, and macOS adds a hidden twin of each file.
        var entries = zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..]));
        foreach (var entry in entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            var part = file with
            {
                Place = $"{file.Place}, {Wording.Printable(entry.FullName)}",
                Name = Path.GetFileNameWithoutExtension(entry.Name),
                IsPacked = true,
            };
            string ending = Path.GetExtension(entry.Name).TrimStart('.').ToLowerInvariant();
            if (ending.All(char.IsLetter) && ending != "" && !TableEndings.Any(known => ending.StartsWith(known, StringComparison.Ordinal)))
            {
                OtherFiles.Add(part.Place);
                continue;
            }

            using var packed = entry.IsEncrypted ? throw new NotSupportedException("It needs a password.") : entry.Open();
            Add(Keep(packed, limit), part, limit, nesting + 1);
        }
    }

    private void AddWorkbook(FileWindow bytes, Sheet file)
    {
        var book = new Workbook(bytes, file);
        opened.Add(book);
        sheetNames.AddRange(book.SheetNames);
        foreach (var (index, name) in book.SheetNames.Index())
        {
            if (Options.Sheets.Count == 0 || Options.Sheets.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                var sheet = file with { Readings = [() => new SheetRows(book, index)] };
                Add(book.SheetNames.Count == 1
                    ? sheet with { Name = $"{file.Name} {name}" }
                    : sheet with { Place = $"{file.Place}, sheet {Wording.Quote(name)}", Name = name, Book = book });
            }
        }
    }

    private void AddText(FileWindow bytes, Sheet file, byte[] start)
    {
        var encoding = UserFile.WideEncoding(start) ?? Options.Encoding ?? UserFile.Utf8OrAnsi;
        var separated = (Options.Separator?.ToString() ?? Separators).Select(separator => Reading(separator, gap: 0));
        Func<Rows>[] aligned = Options.Separator is null or ' ' ? [Reading(' ', gap: 2), Reading(' ', gap: 1)] : [];
        Add(file with { Readings = [.. separated, .. aligned] });

        Func<Rows> Reading(char separator, int gap) =>
            () => new TextRows(new StreamReader(bytes.Again(), encoding, true, 1 << 15), separator, gap, file.Place);
    }

    private void Add(Sheet sheet) =>
        sheets.Add(sheets.Count < MaxSheets ? sheet : throw sheet.Error($"there are more files and sheets than the limit of {MaxSheets}"));

    private void CheckSheets()
    {
        if (sheetNames.Count > 0 && Options.Sheets.Except(sheetNames, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"{Place}: --sheet is {Wording.Quote(unknown)}; the sheets are {Wording.List(sheetNames)}.");
        }

        if (sheets.Count == 0)
        {
            throw new BadInputException($"{Place}: there is no table in it.");
        }
    }

    private FileWindow Keep(Stream stream, UnpackingLimit? limit)
    {
        var file = FileWindow.Scratch();
        opened.Add(file);
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            limit?.Take(read);
            file.Write(buffer, 0, read);
        }

        return new(file, file.Length);
    }
}
