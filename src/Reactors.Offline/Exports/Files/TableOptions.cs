using System.Text;
using Reactors.Offline.Exports.Cells;

namespace Reactors.Offline.Exports.Files;

/// <summary>What settles a file that can be read in two ways. Whatever is null or empty is worked out from the file.</summary>
internal sealed record TableOptions
{
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Of times that name no zone; UTC if null.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The date from which times that are numbers count.</summary>
    public DateTime? Epoch { get; init; }

    /// <summary>Of a file without a byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>Columns by their heading, or by their number from 1.</summary>
    public IReadOnlyList<(Role Role, string Column)> Columns { get; init; } = [];

    /// <summary>The codes that a quality column has for a good value.</summary>
    public IReadOnlyList<string> GoodCodes { get; init; } = [];

    /// <summary>The unit in which the files have a tag, whatever they say themselves.</summary>
    public IReadOnlyList<(string Tag, string Unit)> Units { get; init; } = [];

    /// <summary>What stands before each tag's name. Names with another prefix are not read.</summary>
    public string? TagPrefix { get; init; }

    /// <summary>Of a table that has such a column, only the rows with this value are read.</summary>
    public IReadOnlyList<(string Column, string Value)> Conditions { get; init; } = [];

    /// <summary>Whether a tag follows a line from each sample to the next, and does not hold. Null if the user did not say.</summary>
    public bool? IsLinear { get; init; }
}

/// <summary>What a column is for. The option that names it is --time-column, --tag-column and so on.</summary>
internal enum Role
{
    Time,
    Tag,
    Value,
    Quality,
    Unit,

    /// <summary>The user says that it does not matter.</summary>
    Ignore,
}
