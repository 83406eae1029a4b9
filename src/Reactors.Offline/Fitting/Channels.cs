using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Offline.Exports;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Offline.Fitting;

/// <summary>The tags of a data file as instruments of the plant, with the soft sensor's own checks.</summary>
internal sealed class Channels
{
    private readonly TagReading[] inputs;

    /// <param name="whole">The plant with all its tags.</param>
    /// <exception cref="BadInputException">Nothing is measured.</exception>
    public Channels(RecordedTags tags, PlantSpec whole)
    {
        string place = tags.History.Place;
        if (tags.Plant.Measurements.Count == 0)
        {
            string example = whole.Measurements is [var first, ..]
                ? first.Source
                : $"{whole.Train.Units[^1].Name}.Outlet.Temperature [degC]";
            throw new BadInputException(
                $"{place}: no column holds a measurement of this plant. Add one, such as {Wording.Quote(example)}.");
        }

        var train = new Train(whole.Train);
        Gate = new(tags.Plant);
        Measurements = [.. tags.Plant.Measurements.Select(tag => new Instrument(tag, train))];
        inputs = new TagReading[tags.Plant.Inputs.Count];
        var absent = whole.Inputs.Where(tag => !InputVariables.Contains(tag.Variable)).Select(tag => tag.Name).ToList();
        Notes = absent.Count > 0 ? [$"{place}: there is no column for {Wording.List(absent)}, so the plant file's values stand in."] : [];
    }

    public InputGate Gate { get; }

    public IReadOnlyList<Instrument> Measurements { get; }

    public IReadOnlyList<string> InputVariables => [.. Gate.Instruments.Select(input => input.Tag.Variable)];

    public IReadOnlyList<string> Notes { get; }

    /// <summary>A fit takes any variable that has a column, with or without a tag.</summary>
    public static TagRequest RequestFor(PlantSpec plant) => new() { Variables = [.. new Train(plant.Train).Variables] };

    /// <summary>Converts and checks one row. A measured flow by mass stays in kg/s.</summary>
    public void Take(IReadOnlyList<TagReading> readings, TimeSpan elapsed)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i] = readings[i];
        }

        Gate.Take(inputs, elapsed);
        for (int i = 0; i < Measurements.Count; i++)
        {
            Measurements[i].Take(readings[inputs.Length + i], molarMass: 1);
        }
    }

    /// <param name="values">Its readings in SI.</param>
    public Gauge GaugeOf(int measurement, IEnumerable<double> values)
    {
        var tag = Measurements[measurement].Tag;
        return new(tag.Name, tag.Variable, tag.Noise * tag.Unit.Scale ?? Gauge.AssumedNoise(values), tag.Unit.ByMass);
    }
}
