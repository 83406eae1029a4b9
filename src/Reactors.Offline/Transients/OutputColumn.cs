using System.IO.Enumeration;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Transients;

/// <summary>A variable as a column of a result.</summary>
/// <param name="Index">Its place in its table.</param>
internal sealed record OutputColumn(string Name, int Index, UnitOfMeasure Unit)
{
    public Column Heading => new(Name, Unit.Symbol);

    /// <summary>The columns that choices such as <c>HTS.Hotspot [degC]</c> or <c>*.Dry.CO [%]</c> name; without any, all in SI.</summary>
    /// <param name="choices">Each may hold several, with commas between them.</param>
    /// <param name="usual">How many of the table's variables "all" stands for.</param>
    public static OutputColumn[] Choose(VariableTable variables, IEnumerable<string> choices, int usual = int.MaxValue) =>
    [
        .. Split(choices).DefaultIfEmpty("*")
            .SelectMany(choice => Matching(variables, Column.Parse(choice)).Take(choice == "*" ? usual : int.MaxValue)),
    ];

    public static IEnumerable<string> Split(IEnumerable<string> choices) =>
        choices.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    private static List<OutputColumn> Matching(VariableTable variables, Column choice)
    {
        List<OutputColumn> columns = [];
        foreach (var variable in variables.Where(variable => FileSystemName.MatchesSimpleExpression(choice.Name, variable.Name)))
        {
            var dimension = Dimension.Of(variable.Quantity);
            var unit = (choice with { Name = variable.Name }).UnitAs(dimension, "--variables") ?? dimension.Si;
            columns.Add(new(variable.Name, variables.IndexOf(variable.Name), unit));
        }

        return columns.Count > 0 ? columns : throw new BadInputException(
            $"--variables: {Wording.Quote(choice.Name)} is not a variable of this plant; "
            + $"the nearest is \"{Wording.Nearest(choice.Name, variables.Select(variable => variable.Name))}\".");
    }
}
