using Reactors.Model;

namespace Reactors.Service.Twin;

/// <summary>The variables by which a twin's time is read and driven.</summary>
internal static class SimulationVariables
{
    public static readonly Variable Time = new("Simulation.Time", Quantity.Time, "Simulated time") { Minimum = 0, Maximum = 1e9 };

    public static readonly Variable Speed =
        Variable.Input("Simulation.Speed", Quantity.Number, "Simulated seconds in a real one; 0 waits for Simulation.Advance", 0, 1e6);

    public static readonly Variable Advance = Variable.Input(
        "Simulation.Advance", Quantity.Time, "A write advances the plant by that time; until it returns, this shows what is left", 0,
        30 * 86_400);

    public static readonly Variable Snapshot = Command("Snapshot", "1 keeps the whole state, also in the snapshot's file if there is one");

    public static readonly Variable Restore = Command("Restore", "1 goes back to the last snapshot of this run");

    public static readonly Variable Reset = Command("Reset", "1 goes back to the state in which this run began");

    private static Variable Command(string name, string description) =>
        Variable.Input($"Simulation.{name}", Quantity.Number, description, 0, 1) with { IsDiscrete = true };
}
