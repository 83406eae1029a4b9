using System.Text;

namespace Reactors.Plant.Files;

/// <summary>Opens a file that a user named, in whatever encoding it was saved.</summary>
internal static class UserFile
{
    /// <summary>What Windows in western Europe and the Americas saves as "ANSI".</summary>
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Utf8OrAnsi => Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new AnsiFallback());

    /// <exception cref="BadInputException">It is missing or unreadable.</exception>
    public static FileStream Open(string path)
    {
        try
        {
            // Excel keeps a file open for writing while it shows it.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(exception switch
            {
                ArgumentException => $"{Wording.Quote(path)} is not the name of a file.",
                FileNotFoundException or DirectoryNotFoundException => $"{path}: there is no such file.",
                _ when Directory.Exists(path) => $"{path}: this is a folder; name a file.",
                _ => $"{path}: it cannot be read. {exception.Message}",
            });
        }
    }

    /// <exception cref="BadInputException">It is missing, unreadable or too large.</exception>
    public static string ReadText(string path, int maxBytes)
    {
        using var file = Open(path);
        var buffer = GC.AllocateUninitializedArray<byte>(maxBytes + 1);
        var bytes = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        return bytes.Length > maxBytes
            ? throw new BadInputException($"{path}: the file is larger than the limit of {maxBytes / 1024} KiB.")
            : (WideEncoding(bytes) ?? Utf8OrAnsi).GetString(bytes).TrimStart('\uFEFF');
    }

    /// <summary>UTF-16 or UTF-32, known by a byte-order mark or by the zeros between ASCII letters; otherwise null.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
