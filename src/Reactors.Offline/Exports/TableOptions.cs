using System.Text;

namespace Reactors.Offline.Exports;

/// <summary>What settles a file that can be read in two ways. Whatever is null is worked out from the file.</summary>
internal sealed record TableOptions
{
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Whether 02/03/2026 is the second of March.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>Of times that name no zone; UTC if null.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Of a file without a byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }
}
