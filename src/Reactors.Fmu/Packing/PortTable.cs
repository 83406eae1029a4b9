using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Control;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;

namespace Reactors.Fmu.Packing;

/// <summary>A variable of an FMU.</summary>
/// <param name="Index">The variable of the simulator that it sets or shows.</param>
internal sealed record Port(Variable Variable, int Index);

/// <summary>An FMU's variables, each at the place of its value reference. The simulator's come first, at their own indices.</summary>
internal sealed class PortTable
{
    /// <summary>The index of the one port that is no variable of the simulator.</summary>
    public const int StatusIndex = -1;

    /// <exception cref="BadInputException">Two variables would have one name.</exception>
    public PortTable(Simulator simulator)
    {
        // A controller's output and the input that it moves are one thing, and an importer that writes both would undo its own write.
        var aliases = simulator.Components.OfType<Controller>().Select(controller => $"{controller.Spec.Name}.Output").ToHashSet();
        All =
        [
            .. simulator.Variables.Select((variable, i) => new Port(aliases.Contains(variable.Name) ? AsResult(variable) : variable, i)),
            .. simulator.Train.Variables.Index().Where(each => each.Item.IsInput).Select(each => new Port(Actual(each.Item), each.Index)),
            new(new(SensorVariables.Status, Quantity.Number, "0 normal, 1 the last step failed, 3 the model is outside its range")
            {
                IsDiscrete = true,
            }, StatusIndex),
        ];
        if (All.CountBy(port => port.Variable.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new BadInputException($"The FMU would have two variables named {Wording.Quote(twice)}; rename the unit or the tag.");
        }
    }

    public Port[] All { get; }

    /// <exception cref="BadInputException">There is none.</exception>
    public Port this[uint reference] => reference < All.Length
        ? All[reference]
        : throw new BadInputException($"No variable has the value reference {reference}.");

    /// <summary>Each input's value in a simulator that has just been started, and NaN for each result.</summary>
    public double[] StartValues(Simulator started) =>
        Array.ConvertAll(All, port => port.Variable.IsInput ? started.DemandOf(port.Index) : double.NaN);

    private static Variable AsResult(Variable input) => input with { IsInput = false };

    // In FMI an input reads as it was set, so what comes of it needs a name of its own.
    private static Variable Actual(Variable input) =>
        AsResult(input) with { Name = $"{input.Name}.Actual", Description = $"What the process gets of {input.Name}" };
}
