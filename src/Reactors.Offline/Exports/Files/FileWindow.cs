namespace Reactors.Offline.Exports.Files;

/// <summary>A position of its own in a file that others read too.</summary>
/// <param name="length">Fixed at the start, so that every pass sees the same rows of a file that is still being written.</param>
internal sealed class FileWindow(FileStream file, long length) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public DateTime Saved => File.GetLastWriteTimeUtc(file.SafeFileHandle);

    /// <summary>A temporary file that only its owner can read, and that goes when it is closed.</summary>
    public static FileStream Scratch() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>The same file, from its start.</summary>
    public FileWindow Again() => new(file, length);

    /// <summary>The bytes at a place, as far as there are any.</summary>
    public byte[] Peek(long position, int count)
    {
        var bytes = new byte[count];
        return bytes[..ReadAt(position, bytes)];
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = ReadAt(Position, buffer.AsSpan(offset, count));
        Position += read;
        return read;
    }

    public override long Seek(long offset, SeekOrigin origin) => Position = origin switch
    {
        SeekOrigin.Begin => offset,
        SeekOrigin.Current => Position + offset,
        _ => length + offset,
    };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private int ReadAt(long position, Span<byte> bytes) => position < 0
        ? throw new InvalidDataException("It points to a place before its start.")
        : RandomAccess.Read(file.SafeFileHandle, bytes[..(int)Math.Clamp(length - position, 0, bytes.Length)], position);
}
