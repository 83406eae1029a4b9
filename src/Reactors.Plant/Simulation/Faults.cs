using Reactors.Model;

namespace Reactors.Plant.Simulation;

/// <summary>
/// A fault is a variable under <c>Fault</c>, so a scenario, an OPC UA client and the page all set it alike. Zero is none.
/// </summary>
internal static class Faults
{
    public const string Prefix = "Fault.";

    public static Signal Switch(string name, string description, Func<double> get, Action<double> set) =>
        new(Variable.Input(Prefix + name, Quantity.Number, $"1: {description}", 0, 1) with { IsDiscrete = true }, get, set);

    public static Signal Size(
        string name, Quantity quantity, string description, (double Least, double Most) range, Func<double> get, Action<double> set) =>
        new(Variable.Input(Prefix + name, quantity, description, range.Least, range.Most), get, set);
}
