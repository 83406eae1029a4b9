using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.OpcUa.Types;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <summary>A node of a twin's server.</summary>
/// <param name="Read">Its value, given the plant's latest result.</param>
internal sealed record TwinNode(ServedVariable Row, Func<ScanResult, ServedValue> Read)
{
    /// <summary>The variable that a write sets; null for a node that is read-only or only keeps what it is given.</summary>
    public string? Handle { get; init; }

    /// <summary>The plant tag that it stands for, or null.</summary>
    public Tag? Tag { get; init; }

    /// <summary>What was last written to an output tag.</summary>
    public double? Kept { get; set; }
}

/// <summary>All that a twin serves: each variable in SI, and each tag of the plant file in its own unit.</summary>
internal sealed class TwinNodes(PlantSpec plant, Simulator simulator, VariableTable truth)
{
    private readonly string ownNamespace = $"urn:reactors:{plant.Name}";
    private readonly NormalRanges ranges = new(plant);

    /// <param name="controls">The variables under <c>Simulation</c> that can be written, with the way to each value.</param>
    public TwinNode[] All(IEnumerable<Signal> controls)
    {
        TwinNode[] variables =
        [
            .. truth.Select((variable, i) => Of(variable, result => result.Values[i])),
            .. simulator.Variables.Index().Skip(simulator.ProcessCount).Select(each => Of(each.Item, result => Beyond(result, each.Index))),
            .. controls.Select(control => Of(control.Variable, _ => control.Get())),
            .. simulator.Transmitters.DistinctBy(each => each.Tag.Name)
                .Select(each => new TwinNode(ResultRows.HealthOf(each.Tag.Name), _ => new(double.NaN, Text: each.Health.Text()))),
        ];

        // A tag may name a variable's own node, as a clock on Simulation.Time does.
        var taken = variables.Select(node => (OwnNode(node.Row.Name), node.Row.Index)).ToHashSet();
        return [.. variables, .. TagNodes().Where(node => taken.Add((node.Row.Node!, node.Row.Index)))];
    }

    private TwinNode Of(Variable variable, Func<ScanResult, double> read) =>
        new(ResultRows.Of(variable, ranges) with { IsWritable = variable.IsInput }, result => new(read(result)))
        {
            Handle = variable.IsInput ? variable.Name : null,
        };

    private double Beyond(ScanResult result, int index) =>
        result.Status == Status.Failure && !simulator.Variables[index].IsInput ? double.NaN : simulator[index];

    private string OwnNode(string name) => new ExpandedNodeId(new NodeId(0, name), ownNamespace).ToString();

    private IEnumerable<TwinNode> TagNodes()
    {
        foreach (var tag in plant.Inputs.Concat(plant.Measurements))
        {
            var transmitter = simulator.Transmitters.First(each => each.Tag.Name == tag.Name);
            bool isInput = plant.Inputs.Contains(tag) && simulator.Variables[transmitter.Index].IsInput;
            var streams = simulator.Transmitters.Where(each => each.Tag.Source == tag.Source).ToArray();
            yield return new(RowOf(tag, truth[transmitter.Index], isInput), result => Reading(OnTurn(streams) ?? transmitter, result))
            {
                Tag = tag,
                Handle = isInput ? tag.Variable : null,
            };
        }

        foreach (var tag in plant.Companions)
        {
            yield return plant.Instruments.Any(instrument => instrument.TimeTag == tag) ? TimeNode(tag) : FlagNode(tag);
        }

        if (plant.Clock is { } clock)
        {
            yield return new(RowOf(clock, SimulationVariables.Time, false), _ => new(clock.Unit.FromSi(simulator.Time.TotalSeconds)))
            {
                Tag = clock,
            };
        }

        // Until a soft sensor writes to it, an output tag shows the truth; or 0 if only an estimate has that variable.
        var outputs = SensorVariables.ForOutputs(simulator.Train, plant.Inputs.Concat(plant.Measurements), plant.Limits);
        foreach (var tag in plant.Outputs)
        {
            int index = truth.IndexOf(tag.Variable);
            yield return new(
                RowOf(tag, outputs[outputs.IndexOf(tag.Variable)], true),
                result => new(index < 0 ? 0 : tag.Unit.FromSi(result.Values[index], MolarMassOf(tag))))
            {
                Tag = tag,
            };
        }
    }

    // The streams of a shared analyser take turns. Any other flag says "valid" until a client writes to it.
    private TwinNode FlagNode(Tag flag)
    {
        Transmitter[] users = [.. simulator.Transmitters.Where(each => each.Tag.ValidWhen?.Tag == flag)];
        double noStream = Enumerable.Range(0, users.Length + 1).First(value => users.All(each => each.Tag.ValidWhen!.Value != value));
        var row = RowOf(flag, new("", Quantity.Number, $"Says when {users[0].Tag.Source} counts"), users[0].Turn.Streams == 1);
        return new(row, _ => new(OnTurn(users)?.Tag.ValidWhen!.Value ?? noStream)) { Tag = flag };
    }

    // Seconds on the plant's clock tag if it has one, and else Unix seconds.
    private TwinNode TimeNode(Tag tag)
    {
        Transmitter[] users = [.. simulator.Transmitters.Where(each => each.Tag.TimeTag == tag)];
        double? origin = plant.Clock is null ? null : 0;
        return new(RowOf(tag, new("", Quantity.Time, $"When the sample of {users[0].Tag.Source} was drawn"), false), Read) { Tag = tag };

        ServedValue Read(ScanResult result)
        {
            origin ??= TagGate.Seconds(result.Time - simulator.Time);
            return new(origin.Value + (OnTurn(users) ?? users[0]).DrawnAt(simulator.Time).TotalSeconds);
        }
    }

    private Transmitter? OnTurn(Transmitter[] streams) => Array.Find(streams, each => each.Turn.IsOn(simulator.Time));

    private ServedValue Reading(Transmitter transmitter, ScanResult result) =>
        result.Status == Status.Failure ? new(double.NaN, Quality.Failed)
        : transmitter.Shown(simulator.Time) is var shown && double.IsNaN(shown) ? new(shown, Quality.SensorFailed)
        : new(shown);

    private ServedVariable RowOf(Tag tag, Variable variable, bool isWritable) =>
        new(tag.Source, $"{tag.Description ?? variable.Description} ({tag.Variable})")
        {
            Node = tag.Node ?? OwnNode(tag.Source),
            Index = tag.Index,
            Unit = tag.Unit.Symbol,
            Range = tag.Range ?? InUnit(RangeOf(variable), tag.Unit, MolarMassOf(tag)),
            IsWritable = isWritable,
        };

    // An estimate's sigma starts far above its normal range, and a plant's tag must have room for that.
    private (double, double)? RangeOf(Variable variable) =>
        variable.Name.EndsWith(SensorVariables.Sigma, StringComparison.Ordinal) ? NormalRanges.Widest(variable) : ranges.Of(variable);

    private double MolarMassOf(Tag tag) =>
        tag.Unit.ByMass && simulator.Variables.IndexOf(tag.Variable) is >= 0 and var index ? simulator.MolarMassOf(index) : double.NaN;

    private static (double, double)? InUnit((double Low, double High)? range, UnitOfMeasure unit, double molarMass) =>
        range is var (low, high) && unit.FromSi(low, molarMass) is var least && double.IsFinite(least)
            ? (least, unit.FromSi(high, molarMass))
            : null;
}
