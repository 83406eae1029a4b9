using System.IO.Compression;
using System.Text;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>
/// A user's file, which can be read from its start any number of times. What comes from a pipe is kept on disk for that.
/// </summary>
internal sealed class TableSource : IDisposable
{
    private readonly FileStream file;
    private readonly TableOptions options;
    private readonly bool isWorkbook;
    private readonly Encoding encoding;

    public TableSource(string path, TableOptions options)
    {
        Path = path;
        this.options = options;
        file = UserFile.Open(path);
        if (!file.CanSeek)
        {
            using var pipe = file;
            file = Scratch();
            pipe.CopyTo(file);
        }

        Span<byte> magic = stackalloc byte[2];
        if (RandomAccess.Read(file.SafeFileHandle, magic, 0) == 2 && magic is [0x1F, 0x8B])
        {
            file.Position = 0;
            using var packed = new GZipStream(file, CompressionMode.Decompress);
            file = Scratch();
            packed.CopyTo(file);
        }

        Length = file.Length;
        Span<byte> start = stackalloc byte[4];
        start = start[..RandomAccess.Read(file.SafeFileHandle, start, 0)];
        isWorkbook = SheetRows.IsWorkbook(start);
        encoding = UserFile.WideEncoding(start) ?? options.Encoding ?? UserFile.Utf8OrAnsi;
    }

    public string Path { get; }

    // Fixed at the start, so that every pass sees the same rows of a file that is still being written.
    private long Length { get; }

    /// <summary>A temporary file that only its owner can read, and that goes when it is closed.</summary>
    public static FileStream Scratch() =>
        new(System.IO.Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>The ways in which the file may hold a table: one for each separator, or for each sheet.</summary>
    public IEnumerable<Func<Rows>> Readings()
    {
        if (!isWorkbook)
        {
            return (options.Separator?.ToString() ?? ",;\t|").Select(separator =>
                (Func<Rows>)(() => new TextRows(Text(), separator, Path)));
        }

        var names = SheetRows.SheetNames(new Window(file, Length), Path);
        var sheets = Enumerable.Range(0, names.Count)
            .Where(i => options.Sheet?.Equals(names[i], StringComparison.OrdinalIgnoreCase) != false).ToList();
        return sheets.Count > 0
            ? sheets.Select(sheet => (Func<Rows>)(() => new SheetRows(new Window(file, Length), sheet, Path)))
            : throw new BadInputException(
                $"{Path}: --sheet is {Wording.Quote(options.Sheet!)}; the sheets are {Wording.List(names)}.");
    }

    public void Dispose() => file.Dispose();

    private StreamReader Text() => new(new Window(file, Length), encoding, detectEncodingFromByteOrderMarks: true, 1 << 15);

    /// <summary>A position of its own in a file that others read too.</summary>
    private sealed class Window(FileStream file, long length) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = RandomAccess.Read(
                file.SafeFileHandle, buffer.AsSpan(offset, (int)Math.Clamp(length - Position, 0, count)), Position);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : length);

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
