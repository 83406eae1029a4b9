using System.IO.Compression;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Files;

/// <summary>Checks an xlsx file's parts before the library sees them.</summary>
internal static class WorkbookParts
{
    // The library holds these in memory: all parts but the sheets, and one row of a sheet.
    private const int MaxPartBytes = 128 << 20;
    private const int MaxRowBytes = 8 << 20;

    public static bool AreIn(ZipArchive zip) => zip.Entries.Any(part => part.FullName.Replace('\\', '/').ToUpperInvariant()
        is "XL/WORKBOOK.XML" or "XL/WORKBOOK.BIN" or "[CONTENT_TYPES].XML");

    /// <summary>Refuses a workbook that would fill the memory.</summary>
    public static void Check(ZipArchive zip, Sheet file, UnpackingLimit limit)
    {
        foreach (var part in zip.Entries)
        {
            limit.Take(part.Length);
            if (!IsSheet(part) && part.Length > MaxPartBytes)
            {
                throw file.Error(
                    $"its part {Wording.Quote(part.Name)} unpacks to more than the limit of {MaxPartBytes >> 20} MiB. Save it as CSV");
            }
        }

        foreach (var part in zip.Entries.Where(part => IsSheet(part) || part.Name is "sharedStrings.xml" or "SharedStrings.xml"))
        {
            long stretch = 0;
            foreach (var block in Blocks(part))
            {
                stretch = HasElement(block.Span, IsSheet(part) ? "row"u8 : "si>"u8) ? 0 : stretch + block.Length;
                if (stretch > MaxRowBytes)
                {
                    throw file.Error($"one of its rows or texts is longer than the limit of {MaxRowBytes >> 20} MiB. Save it as CSV");
                }
            }
        }
    }

    private static bool IsSheet(ZipArchiveEntry part) =>
        part.FullName.Contains("worksheets/", StringComparison.Ordinal) && part.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    // Each ends with a tag where it can, so that none is cut in two. It is valid until the next.
    private static IEnumerable<Memory<byte>> Blocks(ZipArchiveEntry part)
    {
        using var xml = part.Open();
        var buffer = new byte[1 << 16];
        for (int kept = 0, length; (length = kept + xml.Read(buffer, kept, buffer.Length - kept)) > 0;)
        {
            int end = buffer.AsSpan(0, length).LastIndexOf((byte)'>') + 1;
            end = end == 0 && (length == kept || length == buffer.Length) ? length : end;
            yield return buffer.AsMemory(0, end);
            kept = length - end;
            buffer.AsSpan(end, kept).CopyTo(buffer);
        }
    }

    private static bool HasElement(ReadOnlySpan<byte> xml, ReadOnlySpan<byte> element)
    {
        for (int at; (at = xml.IndexOf(element)) >= 0; xml = xml[(at + 1)..])
        {
            if (xml[..at] is [.., (byte)'<' or (byte)':'])
            {
                return true;
            }
        }

        return false;
    }
}
