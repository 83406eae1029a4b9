using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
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

    // The verdicts of its own checks and of the estimator, and the reading that they are about.
    private Health checkedHealth;
    private Health estimatedHealth;
    private TagReading taken;

    // Whether its last result with its own time went on to the estimator.
    private bool wasUsed;

    public Instrument(Tag tag, Train train)
    {
        Tag = tag;
        Index = train.Variables.IndexOf(tag.Variable);
        variable = train.Variables[Index];
        designFlow = variable.IsInput && train[Index] > 0 ? train[Index] : train.Spec.Feed.TotalFlow;
    }

    public Tag Tag { get; }

    /// <summary>Its variable's place in the train's table.</summary>
    public int Index { get; }

    public Quantity Quantity => variable.Quantity;

    /// <summary>The last reading in SI, or NaN if it had none.</summary>
    public double Value { get; private set; } = double.NaN;

    /// <summary>The same, or the last result of an instrument that is idle.</summary>
    public double LastValue { get; private set; } = double.NaN;

    public Health Health => checkedHealth == Health.Ok ? estimatedHealth : checkedHealth;

    public string? Detail { get; private set; }

    /// <summary>Such as "TI100 (Feed.Temperature)".</summary>
    public string Name => $"{Tag.Name} ({Tag.Variable})";

    /// <summary>Such as "TI100 (Feed.Temperature): bad quality (I/O Timeout)".</summary>
    public string Description => $"{Name}: {Health.Text()}{(Detail is null ? "" : $" ({Detail})")}";

    /// <summary>The last reading as the estimator takes it.</summary>
    public Reading Reading => new(checkedHealth == Health.Ok ? Value : double.NaN)
    {
        Age = taken.Age.TotalSeconds,
        IsWithdrawal = taken.Kind == ReadingKind.Withdrawal && wasUsed,
    };

    /// <summary>Converts and checks a reading.</summary>
    /// <param name="molarMass">kg/mol, for a flow by mass.</param>
    public void Take(TagReading reading, double molarMass)
    {
        taken = reading;
        estimatedHealth = Health.Ok;
        Value = reading.Fault is null && double.IsFinite(reading.Value) ? Tag.Unit.ToSi(reading.Value, molarMass) : double.NaN;
        if (reading.Kind == ReadingKind.Idle)
        {
            // A result that was refused stays so until the next.
            if (checkedHealth == Health.BadQuality || !Tag.HasOwnTimes)
            {
                Reject(Health.Ok);
            }

            return;
        }

        LastValue = Value;
        if (reading.Kind == ReadingKind.Withdrawal)
        {
            Reject(Health.Ok);
            return;
        }

        Check(reading, molarMass);
        wasUsed = reading.Kind == ReadingKind.NewResult ? checkedHealth == Health.Ok : wasUsed;
    }

    /// <summary>Gives the verdict of a check that needs no model.</summary>
    public void Reject(Health health, string? detail = null)
    {
        checkedHealth = health;
        Detail = detail;
    }

    /// <summary>Gives the estimator's verdict, which counts for this scan.</summary>
    public void Doubt(Health health) => estimatedHealth = health;

    /// <param name="time">Of the scan.</param>
    /// <param name="age">s since the gas was drawn, if the estimator has found a new result; else NaN.</param>
    public InstrumentReport Report(DateTimeOffset time, double residual = double.NaN, double age = double.NaN)
    {
        age = taken.Kind == ReadingKind.NewResult ? taken.Age.TotalSeconds : age;
        return new(Tag.Name, Tag.Variable, Value, Health.Text(), residual, age >= 0 ? time - TimeSpan.FromSeconds(age) : null)
        {
            Detail = Detail,
        };
    }

    /// <summary>
    /// How the estimator is to take it. A noise by mass is converted with the plant file's molar mass, which is near enough.
    /// </summary>
    public InstrumentSpec ForEstimator(Train train)
    {
        double unit = SizeOfUnit(variable.IsInput ? train.MolarMassOf(Index) : train.Spec.Feed.Composition.Normalized().MolarMass());
        return new(Tag.Name, Index)
        {
            Noise = Tag.Noise * unit,
            Accuracy = Tag.Accuracy is var (absolute, share) ? new(absolute * unit, share) : null,
            Period = Tag.Period?.TotalSeconds,
            Delay = Tag.Delay.TotalSeconds,
            HasOwnTimes = Tag.HasOwnTimes,
        };
    }

    private void Check(TagReading reading, double molarMass)
    {
        if (reading.Fault is not null || !double.IsFinite(reading.Value))
        {
            Reject(Health.BadQuality, reading.Fault ?? "not a number");
        }
        else if (!IsWithinSpan(reading.Value) || !IsPossible(Value, molarMass))
        {
            Reject(Health.OutOfRange, Invariant($"{reading.Value:G6} {Tag.Unit.Symbol}").TrimEnd());
        }
        else if (!variable.IsInput && reading.Age.TotalSeconds > Timing.OldestResult)
        {
            Reject(Health.OutOfRange, $"its sample is more than {Figures.Duration(Timing.OldestResult)} old");
        }
        else
        {
            Value = variable.IsInput ? Math.Clamp(Value, variable.Minimum, variable.Maximum) : Value;
            Reject(Health.Ok);
        }
    }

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
