using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>What the page can show of a source's results, and in which units.</summary>
internal sealed class Catalogue
{
    private static readonly string[] Counts = [SensorVariables.Status, SensorVariables.Heartbeat];

    private static readonly string[] Attributes =
    [
        SensorVariables.Sigma, SensorVariables.Forecast, SensorVariables.ForecastPeak, SensorVariables.TimeToLimit, SensorVariables.Alarm,
    ];

    private readonly Dictionary<string, DisplayUnit> units = [];

    /// <param name="table">That of the source's results.</param>
    public Catalogue(PlantSpec plant, VariableTable table)
    {
        Plant = plant;
        Train = new(plant.Train);
        Variables = [.. table.Where(variable => !Counts.Contains(variable.Name) && !IsAttribute(variable.Name))];
        IsEstimated = Variables.Any(variable => table.IndexOf(variable.Name + SensorVariables.Sigma) >= 0);
        Instruments = [.. plant.Instruments.Where(tag => table.IndexOf(tag.Variable) >= 0)];

        Display = new(plant);
        foreach (var variable in Variables)
        {
            units[variable.Name] = Display.Of(variable);
        }

        foreach (var tag in Instruments)
        {
            units.TryAdd(Layout.Residual(tag.Name), units[tag.Variable].Difference);
        }

        bool IsAttribute(string name) =>
            Attributes.Any(suffix => name.EndsWith(suffix, StringComparison.Ordinal) && table.IndexOf(name[..^suffix.Length]) >= 0);
    }

    public PlantSpec Plant { get; }

    /// <summary>The plant file's train. It never runs.</summary>
    public Train Train { get; }

    /// <summary>Whether the results have sigmas, as those of a twin have not.</summary>
    public bool IsEstimated { get; }

    public DisplayUnits Display { get; }

    /// <summary>Without those that only say more about another, such as its sigma.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The inputs, then the measurements.</summary>
    public IReadOnlyList<Tag> Instruments { get; }

    /// <summary>The unit of a variable, or of an instrument's <see cref="Layout.Residual"/>.</summary>
    public DisplayUnit this[string name] => units[name];

    public bool Has(string name) => units.ContainsKey(name);

    public bool HasVariable(string name) => Variables.Any(variable => variable.Name == name);

    /// <summary>The measurements of a variable.</summary>
    public IEnumerable<Tag> Measuring(string variable) => Plant.Measurements.Where(tag => tag.Variable == variable);
}
