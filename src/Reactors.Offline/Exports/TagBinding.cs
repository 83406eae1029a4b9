using Reactors.Model;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Thermo;

namespace Reactors.Offline.Exports;

/// <summary>What a job takes from a history. By default: the plant file's inputs and measurements.</summary>
internal sealed record TagRequest
{
    /// <summary>Variables that may have a column of their own, with or without a tag in the plant file.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    public bool IgnoresMeasurements { get; init; }

    /// <summary>Whether each row is an operating point that stands for itself.</summary>
    public bool IgnoresTime { get; init; }
}

/// <summary>A tag of the plant with the series that gives it.</summary>
/// <param name="Unit">Of the series' values, where that is not the tag's.</param>
internal sealed record BoundTag(Tag Tag, Series Series, UnitOfMeasure? Unit = null)
{
    /// <summary>Whether the history names it as a variable, for which the tag was made up.</summary>
    public bool IsVariable { get; init; }

    public double InTagUnit(double value) => Unit is null ? value : Tag.Unit.FromSi(Unit.ToSi(value, 1), 1);
}

/// <summary>
/// The rule from a history's names to a plant's tags. A column is named as a tag, or as a variable with its unit, which is how the
/// product's own files name it. Such a column is an instrument of its own if the job asks for that; else it stands in for a missing tag.
/// </summary>
internal sealed class TagBinding
{
    private const double FarKelvin = 200;
    private const double FarFactor = 8;

    private readonly PlantSpec plant;
    private readonly TagRequest request;
    private readonly Train design;

    public TagBinding(PlantSpec whole, TagRequest request)
    {
        this.request = request;
        plant = whole with { Measurements = request.IgnoresMeasurements ? [] : whole.Measurements, Outputs = [] };
        design = new(plant.Train);
        var standIns = request.Variables.Count > 0 ? request.Variables : plant.Instruments.Select(tag => VariableOf(tag.Variable));
        var timeTags = plant.Instruments.Select(tag => tag.TimeTag).ToList();
        var idle = whole.Instruments.Concat(whole.Companions).Concat(whole.Outputs);
        Wanted =
        [
            .. plant.Instruments.Select(tag => WantedOf(VariableOf(tag.Variable)) with { Name = tag.Source, Unit = tag.Unit }),
            .. plant.Companions.Select(tag => Plain(tag, timeTags.Contains(tag) ? WantedAs.Time : WantedAs.Flag)),
            .. standIns.Select(WantedOf),
            .. idle.Select(tag => Plain(tag, WantedAs.Nothing)),
        ];

        static Wanted Plain(Tag tag, WantedAs kind) => new(tag.Source, Dimension.Number) { Kind = kind };
    }

    /// <summary>With all the tags that the job asks for.</summary>
    public PlantSpec Plant => plant;

    /// <summary>Every name that a column may have.</summary>
    public IReadOnlyList<Wanted> Wanted { get; }

    /// <summary>The plant with only the tags that the history has, and those tags: its instruments, then its companions.</summary>
    /// <exception cref="BadInputException">A unit is not known, two columns give one input, or a flag or time tag is missing.</exception>
    public (PlantSpec Plant, BoundTag[] Tags) Bind(History history)
    {
        var variables = request.Variables.Where(variable => history[variable.Name] is not null
            && !plant.Instruments.Any(tag => history[tag.Source] == history[variable.Name])).ToList();
        List<BoundTag> inputs = [.. Bind(plant.Inputs, history), .. Bind(variables.Where(variable => variable.IsInput), history)];
        List<BoundTag> measured = [.. Bind(plant.Measurements, history), .. Bind(variables.Where(variable => !variable.IsInput), history)];
        if (inputs.GroupBy(input => input.Tag.Variable).FirstOrDefault(drivers => drivers.Count() > 1) is { } twice)
        {
            throw new BadInputException($"{history.Place}: both {twice.Key} and its tag {twice.First().Series.Name} have a column; "
                + "keep one, or add --ignore-column.");
        }

        foreach (var (tag, series, _) in inputs.Where(input => input.Series.HasAssumedUnit && IsFarAbove(input)))
        {
            history.Notes.Add(
                history.Place,
                $"{series.Name} is never below {Figures.Rounded(series.Summary.Least, 4)} {tag.Unit.Label}, which is far above "
                + $"the plant file's {tag.Variable}. If the history has it in another unit, name that with --unit");
        }

        var found = plant with { Inputs = [.. inputs.Select(each => each.Tag)], Measurements = [.. measured.Select(each => each.Tag)] };
        var companions = found.Companions.Select(tag => new BoundTag(tag, history[tag.Source] ?? throw new BadInputException(
            $"{history.Place}: it has no {Wording.Printable(tag.Source)}, without which it is not known when "
            + $"{found.Instruments.First(user => user.TimeTag == tag || user.ValidWhen?.Tag == tag).Name} counts. Export that tag too.")));
        return (found, [.. inputs, .. measured, .. companions]);
    }

    // As where K or °F is taken for °C, or kg/h for t/h. Far below is only a plant that stands.
    private bool IsFarAbove(BoundTag input)
    {
        var variable = VariableOf(input.Tag.Variable);
        double least = input.Series.Unit.ToSi(input.Series.Summary.Least, WantedOf(variable).MolarMass);
        double usual = design[variable.Name];
        return variable.Quantity switch
        {
            Quantity.Temperature => least > usual + FarKelvin,
            Quantity.Pressure or Quantity.Flow => usual > 0 && least > FarFactor * usual,
            _ => false,
        };
    }

    private IEnumerable<BoundTag> Bind(IEnumerable<Tag> tags, History history)
    {
        foreach (var tag in tags)
        {
            var own = history[tag.Source];
            if ((own ?? (request.Variables.Count == 0 ? history[tag.Variable] : null)) is not { } series)
            {
                continue;
            }

            // A flow by mass becomes one by amount with the molar mass of each moment, which only the job knows.
            var unit = series.Problem is { } problem ? throw problem : series.Unit;
            var taken = unit.ByMass == tag.Unit.ByMass ? tag : InUnit(tag, unit);
            yield return new(request.IgnoresTime ? WithoutTimes(taken, history) : taken, series, own is null ? unit : null);
        }
    }

    private IEnumerable<BoundTag> Bind(IEnumerable<Variable> variables, History history) =>
        from variable in variables
        let series = history[variable.Name]
        let unit = series.Problem is { } problem ? throw problem : series.Unit
        let instrument = plant.Measurements.FirstOrDefault(tag => tag.Variable == variable.Name)
        let noise = instrument is null ? null : InUnit(instrument, unit).Noise
        select new BoundTag(new(variable.Name, variable.Name, unit, null) { Noise = noise }, series) { IsVariable = true };

    private static Tag WithoutTimes(Tag tag, History history) => tag with
    {
        Period = null,
        TimeTag = null,
        IsManual = false,
        ValidWhen = tag.ValidWhen is { } condition && history[condition.Tag.Source] is not null ? condition : null,
    };

    private Tag InUnit(Tag tag, UnitOfMeasure unit)
    {
        double molarMass = WantedOf(VariableOf(tag.Variable)).MolarMass;
        return tag with
        {
            Unit = unit,
            Noise = tag.Noise * (Converted(1) - Converted(0)),
            Accuracy = tag.Accuracy is var (absolute, share) ? (absolute * (Converted(1) - Converted(0)), share) : null,
            Range = tag.Range is var (low, high) ? (Converted(low), Converted(high)) : null,
        };

        double Converted(double value) => unit.FromSi(tag.Unit.ToSi(value, molarMass), molarMass);
    }

    private Variable VariableOf(string name) => design.Variables[design.Variables.IndexOf(name)];

    private Wanted WantedOf(Variable variable) => new(variable.Name, Dimension.Of(variable.Quantity))
    {
        MolarMass = design.Variables.IndexOf(variable.Name) is >= 0 and var index && variable.IsInput
            ? design.MolarMassOf(index)
            : plant.Train.Feed.Composition.Normalized().MolarMass(),
    };
}
