using System.Collections.Immutable;
using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Plant.Scanning;

/// <summary>Whether to trust the predictions, by NAMUR NE 107.</summary>
internal enum Status
{
    Normal = 0,
    Failure = 1,
    FunctionCheck = 2,
    OutOfSpecification = 3,
    MaintenanceRequired = 4,
}

/// <summary>All that one scan found, for every consumer: plant tags, own server, store and page.</summary>
internal sealed record ScanResult
{
    public required DateTimeOffset Time { get; init; }

    public required Status Status { get; init; }

    /// <summary>Why the status is not normal, as sentences for an operator, the gravest first.</summary>
    public ImmutableArray<string> Reasons { get; init; } = [];

    /// <summary>Every numeric variable, Status and Heartbeat included. The same table in every scan of a process.</summary>
    public required VariableTable Variables { get; init; }

    /// <summary>In SI and in the table's order. NaN stands for no value, as every prediction has in a failure.</summary>
    public required ImmutableArray<double> Values { get; init; }

    /// <summary>The output tags' values, each in its tag's unit and in the plant file's order. NaN is not to be written.</summary>
    public ImmutableArray<double> Outputs { get; init; } = [];

    /// <summary>The inputs, then the measurements, in the plant file's order.</summary>
    public ImmutableArray<InstrumentReport> Instruments { get; init; } = [];

    /// <summary>Empty in a failure.</summary>
    public ImmutableArray<BedProfile> Profiles { get; init; } = [];

    public ImmutableArray<Forecast> LookAhead { get; init; } = [];

    public ImmutableArray<Alarm> Alarms { get; init; } = [];

    /// <summary>The variables of the process faults that are held to be present, such as LTS.UnexplainedHeat or LTS.Bypass.</summary>
    public ImmutableArray<string> Upsets { get; init; } = [];

    /// <summary>Whether nothing at all came from the plant, so that no single instrument is to blame.</summary>
    public bool IsLinkLost { get; init; }

    /// <summary>Whether its predictions can be relied on.</summary>
    public bool IsUsable => Status is Status.Normal or Status.MaintenanceRequired;

    public double this[string variable] => Values[Variables.IndexOf(variable)];
}

/// <summary>A tag as read, in the tag's own unit.</summary>
/// <param name="Fault">Why it has no usable value, in a few words; null when it is good.</param>
internal readonly record struct TagReading(double Value, string? Fault = null)
{
    /// <summary>Nothing now, and no fault. An input keeps its last value, or the plant file's, for as long as this lasts.</summary>
    public static TagReading Idle => new(double.NaN) { Kind = ReadingKind.Idle };

    public ReadingKind Kind { get; private init; }

    /// <summary>How long before this scan the sample of a new or withdrawn result was drawn.</summary>
    public TimeSpan Age { get; private init; }

    /// <summary>A result with its own sampling time. It is given in one scan only, and may equal the one before.</summary>
    public static TagReading NewResult(double value, TimeSpan age) => new(value) { Kind = ReadingKind.NewResult, Age = age };

    /// <summary>The tag's last result was a mistake. It is given in one scan only.</summary>
    public static TagReading Withdrawal(TimeSpan age) => new(double.NaN) { Kind = ReadingKind.Withdrawal, Age = age };
}

internal enum ReadingKind
{
    /// <summary>What the tag shows now, or its fault. An analyser with a period shows each result until the next.</summary>
    Shown,
    Idle,
    NewResult,
    Withdrawal,
}

/// <summary>What an instrument showed, in SI, and what is thought of it.</summary>
/// <param name="Value">NaN if it showed nothing.</param>
/// <param name="Health">The value of <c>tag.Health</c>: "ok", or what is wrong.</param>
/// <param name="Residual">Reading less estimate, or NaN.</param>
/// <param name="SampledAt">When the gas was drawn, in the one scan in which a sampled result is new.</param>
internal sealed record InstrumentReport(
    string Tag, string Variable, double Value, string Health, double Residual, DateTimeOffset? SampledAt = null)
{
    /// <summary>More about what is wrong, such as the server's status code or the text in a history's cell; or null.</summary>
    public string? Detail { get; init; }
}

/// <summary>A variable's course if the inputs stay as they are: values in SI at equal intervals from <paramref name="Start"/>.</summary>
internal sealed record Forecast(string Variable, DateTimeOffset Start, TimeSpan Interval, ImmutableArray<double> Values);

/// <summary>A limit, in SI, that a variable is beyond.</summary>
internal sealed record Alarm(string Variable, bool IsHigh, double Limit, DateTimeOffset Since);
