using Reactors.Model;

namespace Reactors.Service.Twin;

/// <summary>The variables by which a twin's time is read and driven.</summary>
internal static class SimulationVariables
{
    public static readonly Variable Time = new("Simulation.Time", Quantity.Time, "Simulated time") { Minimum = 0, Maximum = 1e9 };

    public static readonly Variable Speed =
        Variable.Input("Simulation.Speed", Quantity.Number, "Simulated seconds in a real one; 0 waits for Simulation.Advance", 0, 1e6);

    public static readonly Variable Advance =
        Variable.Input("Simulation.Advance", Quantity.Time, "A write returns once the plant has advanced by that time", 0, 30 * 86_400);

    public static readonly Variable Snapshot =
        Variable.Input("Simulation.Snapshot", Quantity.Number, "1 saves the whole state to its file", 0, 1) with { IsDiscrete = true };
}
