using System.Collections;
using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>
/// The order of the unknowns: the beds' temperatures, then what else acts on the model (beds, inputs), then what the
/// measurements add for themselves.
/// </summary>
internal sealed class Layout : IReadOnlyList<Unknown>
{
    /// <summary>s between corrections. Heat takes a quarter of an hour or more to cross a bed.</summary>
    public const double Cycle = 60;

    private readonly List<Unknown> unknowns = [];

    public Layout(Train train, IReadOnlyList<InputSpec> inputs)
    {
        foreach (var bed in train.Beds)
        {
            Temperatures.Add(new(bed.Spec.Strips, Count));
            for (int node = 0; node < Temperatures[^1].Nodes; node++)
            {
                string key = $"{Owners.Train}/{bed.Name}/node {node} of {Temperatures[^1].Nodes}";
                Add(new(key, 0, double.PositiveInfinity) { Step = 0.2, Stride = 25 });
            }
        }

        TemperatureCount = Count;
        var designFeed = new Feed(train.Spec.Feed).Stream;
        foreach (var bed in train.Beds)
        {
            Beds.Add(new(bed.Spec, designFeed, this));
        }

        FirstInput = Count;
        foreach (int variable in Enumerable.Range(0, train.Variables.Count).Where(i => train.Variables[i].IsInput))
        {
            if (InputBias.Of(train, variable, inputs.FirstOrDefault(input => input.Variable == variable)?.Tag, Count) is { } bias)
            {
                Inputs.Add(bias);
                Add(bias.Unknown);
            }
        }

        ModelCount = Count;
        Lag = Add(new("thermowell lag", 20, Accuracy.Hours) { Limit = 180 });
    }

    public List<TemperatureBasis> Temperatures { get; } = [];

    public List<BedUnknowns> Beds { get; } = [];

    public List<InputBias> Inputs { get; } = [];

    public int TemperatureCount { get; }

    /// <summary>The place of the first input's bias. The beds' unknowns come before it.</summary>
    public int FirstInput { get; }

    /// <summary>How many act on the model.</summary>
    public int ModelCount { get; }

    /// <summary>The place of the thermowells' common lag, s. One for each could not be told from the heat capacity.</summary>
    public int Lag { get; }

    public int Count => unknowns.Count;

    public Unknown this[int index] => unknowns[index];

    /// <returns>Its place.</returns>
    public int Add(Unknown unknown)
    {
        unknowns.Add(unknown);
        return Count - 1;
    }

    public InputBias BiasOf(int variable) => Inputs.First(bias => bias.Variable == variable);

    public IEnumerator<Unknown> GetEnumerator() => unknowns.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
