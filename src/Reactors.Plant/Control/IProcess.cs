using Reactors.Model;

namespace Reactors.Plant.Control;

/// <summary>The simulated plant as its controllers see it. Variables go by their place in the table, and values are in SI.</summary>
internal interface IProcess
{
    VariableTable Variables { get; }

    IReadOnlyList<IComponent> Components { get; }

    double this[int index] { get; }

    double DemandOf(int index);

    double MolarMassOf(int index);

    void Set(int index, double value);

    void Drive(int index, double value);
}
