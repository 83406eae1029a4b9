using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Hydraulics;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Description;

/// <summary>A plant file, checked and in SI, with absolute paths.</summary>
internal sealed record PlantSpec
{
    public required string Name { get; init; }

    /// <summary>The process without catalyst ageing, which belongs to the twin.</summary>
    public required TrainSpec Train { get; init; }

    /// <summary>The ageing law of each bed or layer that has one, by its name.</summary>
    public IReadOnlyDictionary<string, AgeingLaw> Ageing { get; init; } = new Dictionary<string, AgeingLaw>();

    /// <summary>
    /// The outlet valve that makes the simulated process pressure-driven; or null. The soft sensor always imposes the flow.
    /// </summary>
    public ValveSpec? Valve { get; init; }

    /// <summary>The process with its ageing and its valve, as the twin and <c>simulate</c> run it.</summary>
    public TrainSpec SimulatedTrain => Train with
    {
        Valve = Valve,
        Units = [.. Train.Units.Select(unit =>
            unit is BedSpec bed ? bed.WithAgeing(charge => Ageing.GetValueOrDefault(charge.Name)) : unit)],
    };

    public TimeSpan Scan { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a bad input keeps its last good value before predictions stop.</summary>
    public TimeSpan Hold { get; init; } = TimeSpan.FromSeconds(60);

    public TimeSpan LookAhead { get; init; } = TimeSpan.FromMinutes(30);

    public IReadOnlyList<Tag> Inputs { get; init; } = [];

    public IReadOnlyList<Tag> Measurements { get; init; } = [];

    /// <summary>The inputs, then the measurements.</summary>
    public IEnumerable<Tag> Instruments => Inputs.Concat(Measurements);

    /// <summary>The flags and time tags that say when an instrument counts, or when its sample was drawn.</summary>
    public IEnumerable<Tag> Companions => Instruments.SelectMany(tag => new[] { tag.ValidWhen?.Tag, tag.TimeTag }).OfType<Tag>().Distinct();

    public IReadOnlyList<Tag> Outputs { get; init; } = [];

    /// <summary>A tag that gives the plant's time, so that the sensor can follow a twin; null for the machine's clock.</summary>
    public Tag? Clock { get; init; }

    public IReadOnlyList<Limit> Limits { get; init; } = [];

    public TwinSettings Twin { get; init; } = new();

    /// <summary>They act in the twin and in <c>simulate</c> only.</summary>
    public IReadOnlyList<ControllerSpec> Controllers { get; init; } = [];

    public OpcUaSettings? OpcUa { get; init; }

    public ServerSettings? Server { get; init; }

    public InfluxSettings? Influx { get; init; }

    public WebSettings? Web { get; init; }

    public HistorySettings History { get; init; } = new();

    public required string DataDirectory { get; init; }
}

/// <summary>A plant tag and the variable that it stands for.</summary>
/// <param name="Node">Its full node id as text, or null where the file has no OPC UA namespace.</param>
internal sealed record Tag(string Variable, string Name, UnitOfMeasure Unit, string? Node)
{
    /// <summary>Its place, from 0, in the array that the node holds; null if the node holds one value.</summary>
    public int? Index { get; init; }

    /// <summary>Standard deviation, in the tag's unit.</summary>
    public double? Noise { get; init; }

    /// <summary>Its calibration error as a standard deviation: in the tag's unit, or as a share of the reading.</summary>
    public (double Absolute, double Share)? Accuracy { get; init; }

    /// <summary>The instrument's span, in the tag's unit.</summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>The cycle of a sampled analyser, which holds each result.</summary>
    public TimeSpan? Period { get; init; }

    /// <summary>How long before a result appeared its gas was drawn.</summary>
    public TimeSpan Delay { get; init; }

    /// <summary>Its column in a history. It differs from the name only for the streams of a shared analyser.</summary>
    public string Source { get => field ?? Name; init; }

    /// <summary>Words for the page.</summary>
    public string? Description { get; init; }

    /// <summary>It counts only while this holds, as for a shared chromatograph or a calibration flag.</summary>
    public TagCondition? ValidWhen { get; init; }

    /// <summary>The tag that says when the sample of its present result was drawn.</summary>
    public Tag? TimeTag { get; init; }

    /// <summary>Its results are typed in on the page, so the plant's server does not have it.</summary>
    public bool IsManual { get; init; }

    /// <summary>Each of its results comes with the time at which its sample was drawn, as a laboratory's does.</summary>
    public bool HasOwnTimes => IsManual || TimeTag is not null;

    /// <summary>It gives results one by one, and no continuous signal.</summary>
    public bool IsSampled => Period is not null || HasOwnTimes;
}

/// <summary>That a tag has a value. False and true are 0 and 1.</summary>
internal sealed record TagCondition(Tag Tag, double Value);

/// <summary>Alarm limits on a variable, in SI.</summary>
internal sealed record Limit(string Variable, double? Low, double? High, double Deadband, TimeSpan Delay);
