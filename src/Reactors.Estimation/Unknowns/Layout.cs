using System.Collections;
using Reactors.Estimation.Assumptions;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;

namespace Reactors.Estimation.Unknowns;

/// <summary>
/// The filter's state vector, in order: the beds' temperatures, then what else acts on the model (beds, inputs), then what the
/// measurements add for themselves.
/// </summary>
internal sealed class Layout : IReadOnlyList<Unknown>
{
    private readonly List<Unknown> unknowns = [];
    private readonly List<(int Unknown, int Like, Func<GasStream, double> Weight)> likenesses = [];
    private readonly List<int> units = [];

    // The place of the unit whose unknowns are being added.
    private int unit;

    public Layout(Train train, Instrumentation instruments)
    {
        foreach (var bed in train.Beds)
        {
            unit = PlaceOf(bed.Name);
            Temperatures.Add(new(bed.Spec, this));
        }

        TemperatureCount = Count;
        DesignInlet = InletOfFirstBed(train.Spec);
        var measured = instruments.Measurements.Select(measurement => train.Variables[measurement.Variable].Quantity);
        bool measuresPressure = measured.Any(quantity => quantity is Quantity.Pressure or Quantity.PressureDifference);
        foreach (var bed in train.Beds)
        {
            unit = PlaceOf(bed.Name);
            Beds.Add(new(bed.Spec, DesignInlet, measuresPressure, this));
        }

        unit = 0;
        if (train.Units.OfType<Reformer>().Any())
        {
            CarbonNumber =
                Add(Priors.CarbonNumber with { Key = $"{Owners.Input("Feed.CH4")}/carbon number", Label = "the gas's carbon number" });
        }

        foreach (int variable in Enumerable.Range(0, train.Variables.Count).Where(i => train.Variables[i].IsInput))
        {
            if (InputBias.Add(train, variable, instruments.Inputs.FirstOrDefault(input => input.Variable == variable), this) is { } bias)
            {
                Inputs.Add(bias);
            }
        }

        ModelCount = Count;
        Lag = Add(Priors.ThermowellLag with { Key = "thermowell lag" });

        int PlaceOf(string name) => train.Units.TakeWhile(other => other.Name != name).Count();
    }

    /// <summary>What enters the first bed at the plant file's inputs.</summary>
    public GasStream DesignInlet { get; }

    public List<TemperatureBasis> Temperatures { get; } = [];

    public List<BedUnknowns> Beds { get; } = [];

    public List<InputBias> Inputs { get; } = [];

    public int TemperatureCount { get; }

    /// <summary>How many act on the model.</summary>
    public int ModelCount { get; }

    /// <summary>The place of the natural gas's carbon number; -1 without a reformer.</summary>
    public int CarbonNumber { get; } = -1;

    /// <summary>The place of the thermowells' common lag.</summary>
    public int Lag { get; }

    /// <summary>The unknowns that act as another does, times a weight that follows the first bed's inlet.</summary>
    public IReadOnlyList<(int Unknown, int Like, Func<GasStream, double> Weight)> Likenesses => likenesses;

    public int Count => unknowns.Count;

    public Unknown this[int index] => unknowns[index];

    /// <returns>Its place.</returns>
    public int Add(Unknown unknown)
    {
        unknowns.Add(unknown);
        units.Add(unit);
        return Count - 1;
    }

    /// <summary>Adds an unknown whose column of the Jacobian follows from another's.</summary>
    public int AddLike(int other, Unknown unknown, Func<GasStream, double>? weight = null)
    {
        likenesses.Add((Count, other, weight ?? (_ => 1)));
        return Add(unknown);
    }

    /// <summary>The place of a unit ahead of which an unknown has no effect.</summary>
    public int UnitOf(int unknown) => units[unknown];

    public InputBias BiasOf(int variable) => Inputs.First(bias => bias.Variable == variable);

    public IEnumerator<Unknown> GetEnumerator() => unknowns.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static GasStream InletOfFirstBed(TrainSpec spec)
    {
        var upstream = new Train(new(spec.Feed, [.. spec.Units.TakeWhile(unit => unit is not BedSpec)]));
        try
        {
            upstream.Settle();
            return upstream.Streams[^1];
        }
        catch (ModelException)
        {
            // The tags may yet give inputs that work. If they do not, the live model reports it.
            return new Feed(spec.Feed).Stream;
        }
    }
}
