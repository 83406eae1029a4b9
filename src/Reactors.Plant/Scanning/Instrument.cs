using Reactors.Estimation.Checks;
using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.Scanning;

/// <summary>An input or measurement tag, with the checks that need no model: its quality and its range.</summary>
internal sealed class Instrument
{
    // A transmitter at the end of its span shows noise on both sides of it. NAMUR NE 43 allows for 1 to 3 % of the span.
    private const double SpanSlack = 0.02;
    private const double FractionSlack = 0.005;

    // Beyond these a thermocouple or its wire is broken, whatever the process does.
    private const double ColdestReading = 200;
    private const double HottestReading = 2000;

    private readonly Variable variable;
    private readonly double designFlow;

    public Instrument(Tag tag, Train train)
    {
        Tag = tag;
        Index = train.Variables.IndexOf(tag.Variable);
        variable = train.Variables[Index];
        designFlow = variable.IsInput && train[Index] > 0 ? train[Index] : train.Spec.Feed.Flow + train.Spec.Feed.SteamFlow;
    }

    public Tag Tag { get; }

    /// <summary>Its variable's place in the train's table.</summary>
    public int Index { get; }

    public Quantity Quantity => variable.Quantity;

    /// <summary>The last reading in SI, or NaN if it had none.</summary>
    public double Value { get; private set; } = double.NaN;

    public Health Health { get; private set; }

    public string? Detail { get; private set; }

    /// <summary>Such as "TI100 (Feed.Temperature): bad quality (I/O Timeout)".</summary>
    public string Description => $"{Tag.Name} ({Tag.Variable}): {Health.Text()}{(Detail is null ? "" : $" ({Detail})")}";

    /// <summary>Converts and checks a reading.</summary>
    /// <param name="molarMass">kg/mol, for a flow by mass.</param>
    public void Take(TagReading reading, double molarMass)
    {
        if (reading.Fault is not null || !double.IsFinite(reading.Value))
        {
            Value = double.NaN;
            Reject(Health.BadQuality, reading.Fault ?? "not a number");
            return;
        }

        Value = Tag.Unit.ToSi(reading.Value, molarMass);
        if (!IsWithinSpan(reading.Value) || !IsPossible(Value, molarMass))
        {
            Reject(Health.OutOfRange, Invariant($"{reading.Value:G6} {Tag.Unit.Symbol}").TrimEnd());
            return;
        }

        Value = variable.IsInput ? Math.Clamp(Value, variable.Minimum, variable.Maximum) : Value;
        (Health, Detail) = (Health.Ok, null);
    }

    public void Reject(Health health, string? detail = null) => (Health, Detail) = (health, detail);

    public InstrumentReport Report(double residual, DateTimeOffset? sampledAt) =>
        new(Tag.Name, Tag.Variable, Value, Health.Text(), residual, sampledAt) { Detail = Detail };

    /// <summary>How the estimator is to take it. A noise by mass is converted with the feed's molar mass, which is near enough.</summary>
    public MeasurementSpec AsMeasurement(Train train) => new(
        Tag.Name,
        Index,
        Tag.Noise * SizeOfUnit(train.Spec.Feed.Composition.Normalized().MolarMass()),
        Tag.Period?.TotalSeconds,
        Tag.Delay.TotalSeconds);

    private double SizeOfUnit(double molarMass) => Tag.Unit.ToSi(1, molarMass) - Tag.Unit.ToSi(0, molarMass);

    private bool IsWithinSpan(double reading)
    {
        if (Tag.Range is not var (low, high))
        {
            return true;
        }

        bool restsAtZero = low == 0 && Quantity is Quantity.Flow or Quantity.Fraction;
        return reading <= high && reading >= (restsAtZero ? -SpanSlack * high : low);
    }

    private bool IsPossible(double value, double molarMass)
    {
        double noise = 4 * (Tag.Noise ?? 0) * SizeOfUnit(molarMass);
        var (least, most, slack) = Quantity switch
        {
            Quantity.Flow => (0, variable.Maximum, Math.Max(noise, SpanSlack * designFlow)),
            Quantity.Fraction => (variable.Minimum, variable.Maximum, Math.Max(noise, FractionSlack)),
            _ when variable.IsInput => (variable.Minimum, variable.Maximum, 0),
            Quantity.Temperature => (ColdestReading, HottestReading, 0),
            Quantity.Pressure => (0, variable.Maximum, 0),
            _ => (double.MinValue, double.MaxValue, 0),
        };
        return double.IsFinite(value) && value >= least - slack && value <= most + slack;
    }
}
