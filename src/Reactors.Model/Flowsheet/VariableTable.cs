using System.Collections;

namespace Reactors.Model;

/// <summary>Variables in a fixed order, which is also the order of their values wherever these travel as an array.</summary>
public sealed class VariableTable : IReadOnlyList<Variable>
{
    private readonly Variable[] variables;
    private readonly Dictionary<string, int> indices = [];

    internal VariableTable(IEnumerable<Variable> variables)
    {
        this.variables = [.. variables];
        foreach (var variable in this.variables)
        {
            if (!indices.TryAdd(variable.Name, indices.Count))
            {
                throw new ArgumentException($"Two variables are named {variable.Name}; rename the unit or the probe.");
            }
        }
    }

    public int Count => variables.Length;

    public Variable this[int index] => variables[index];

    /// <summary>The position of a variable, or -1.</summary>
    public int IndexOf(string name) => indices.GetValueOrDefault(name, -1);

    public IEnumerator<Variable> GetEnumerator() => variables.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
