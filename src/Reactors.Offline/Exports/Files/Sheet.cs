using Reactors.Plant;

namespace Reactors.Offline.Exports.Files;

/// <summary>Rows that can be read from their start any number of times: a text file, or one sheet of a workbook.</summary>
/// <param name="Place">What messages call it.</param>
/// <param name="Name">Its own name, without a folder or an ending. It may be that of a tag.</param>
/// <param name="Readings">The ways in which it may be cut into cells, the likeliest first.</param>
internal sealed record Sheet(string Place, string Name, IReadOnlyList<Func<Rows>> Readings)
{
    /// <summary>The workbook that has it among other sheets, or null.</summary>
    public Workbook? Book { get; init; }

    /// <summary>Whether it came out of a zip archive, which may hold other things too.</summary>
    public bool IsPacked { get; init; }

    /// <summary>The year in which its file was saved. Its history is no later.</summary>
    public int YearSaved { get; init; }

    public BadInputException Error(string problem) => new($"{Place}: {problem}.");

    public BadInputException Error(int line, string problem) => new($"{Place}, line {line}: {problem}.");
}
