using Reactors.Plant.Measures;

namespace Reactors.Plant.Files;

/// <summary>A column of a wide table, or a tag of a long one.</summary>
/// <param name="Unit">As the file spells it, or null where it names none.</param>
internal sealed record Column(string Name, string? Unit = null)
{
    /// <summary>Reads <c>Name</c>, <c>Name [unit]</c> or <c>Name (unit)</c>.</summary>
    public static Column Parse(string heading)
    {
        int open = heading.EndsWith(']') ? heading.LastIndexOf('[') : heading.EndsWith(')') ? heading.IndexOf('(') : -1;
        string unit = open > 0 ? heading[(open + 1)..^1].Trim() : "";
        return open > 0 ? new(heading[..open].TrimEnd(), unit.Length > 0 ? unit : null) : new(heading);
    }

    /// <summary>As a heading: <c>Name [unit]</c>.</summary>
    public override string ToString() => Unit is null ? Name : $"{Name} [{(Unit == "" ? "1" : Unit)}]";

    /// <summary>The unit that the file names, or null if it names none.</summary>
    /// <exception cref="BadInputException">It does not fit.</exception>
    public UnitOfMeasure? UnitAs(Dimension dimension, string path) => Unit is null
        ? null
        : dimension.Unit(Unit) ?? throw new BadInputException(
            $"{path}: {Wording.Printable(Name)} has the unit {Wording.Quote(Unit)}; {dimension.Advice}.");

    /// <summary>The unit that the file names. Only a plain number may go without one.</summary>
    /// <exception cref="BadInputException">It is missing, or does not fit.</exception>
    public UnitOfMeasure RequiredUnit(Dimension dimension, string path) => UnitAs(dimension, path) ?? (dimension.IsDimensionless
        ? dimension.Si
        : throw new BadInputException($"{path}: {Name} needs its unit, as in \"{Name} [{dimension.Si.Symbol}]\"; {dimension.Advice}."));
}
