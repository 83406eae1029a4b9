using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>The error of an input as it is stated: an offset for a temperature, else the logarithm of a gain.</summary>
internal sealed class InputBias
{
    private readonly bool isShare;
    private readonly double smallest;

    private InputBias(Train train, int variable, InstrumentSpec? meter, Layout layout)
    {
        var input = train.Variables[variable];
        Variable = variable;
        IsOffset = input.Quantity is Quantity.Temperature or Quantity.TemperatureDifference;
        isShare = input.Quantity == Quantity.Fraction && !Feed.IsFraction(input);
        smallest = SmallestOf(train, variable);

        string key = meter is null ? $"{Owners.Input(input.Name)}/bias" : $"{Owners.Tag(meter.Tag)}/gives {input.Name}";
        var unknown = PriorOf(input, train[variable], meter);
        string subject = meter?.Tag ?? input.Name;

        // A fault in a pressure or in another fraction does too little to be told from one in these.
        bool canFail = IsOffset || input.Quantity is Quantity.Flow or Quantity.ThermalConductance || input.Name == "Feed.CO";
        var failure = canFail && unknown.Fault is { } fault ? fault with { Subject = subject } : null;
        Unknown = unknown with { Key = key, Label = subject, Fault = failure };
        Index = layout.Add(Unknown);
        Held = meter is null ? -1 : layout.AddLike(Index, Priors.HeldInput with { Key = $"{key} held", Stride = unknown.Stride });
    }

    /// <summary>The input's place in the train's table.</summary>
    public int Variable { get; }

    public Unknown Unknown { get; }

    /// <summary>The place of its lasting error among the unknowns.</summary>
    public int Index { get; }

    /// <summary>The place of how far the input has moved from a value that its meter holds; -1 without a meter.</summary>
    public int Held { get; }

    public bool IsOffset { get; }

    /// <summary>
    /// Adds an input's unknowns to the layout. Null for an input that cannot matter, or is a mere factor on another unknown.
    /// </summary>
    /// <param name="meter">Null where the plant file's value stands.</param>
    public static InputBias? Add(Train train, int variable, InstrumentSpec? meter, Layout layout)
    {
        var input = train.Variables[variable];
        bool isTrace = train[variable] < Priors.TraceFraction && input.Name != "Feed.CO";

        // Ahead of a reformer, the carbon number stands for the whole composition.
        bool isIdleFraction = Feed.IsFraction(input) && (isTrace || layout.CarbonNumber >= 0);
        bool isOff = train[variable] == 0 && input.Quantity != Quantity.TemperatureDifference;
        return meter is null && (isOff || isIdleFraction || input.Quantity == Quantity.Number) ? null : new(train, variable, meter, layout);
    }

    /// <summary>The size below which an input's changes no longer count in proportion to it.</summary>
    public static double SmallestOf(Train train, int variable) => Signals.Smallest * train.Variables[variable].Quantity switch
    {
        Quantity.Flow => train.Spec.Feed.TotalFlow + double.Epsilon,
        _ => 1,
    };

    public double Correct(double stated, ReadOnlySpan<double> estimate)
    {
        double bias = estimate[Index] + (Held < 0 ? 0 : estimate[Held]);
        if (IsOffset)
        {
            return stated + bias;
        }

        // A share keeps its ends: a bypass that is shut, or fully open, is just that.
        double scaled = stated * Math.Exp(bias);
        return isShare ? scaled / (1 - stated + scaled) : scaled;
    }

    /// <summary>A change of the input at a value, in the unit of its bias.</summary>
    public double AsBias(double change, double value) => IsOffset ? change : change / Math.Max(Math.Abs(value), smallest);

    private Unknown PriorOf(Variable input, double value, InstrumentSpec? meter)
    {
        var unmetered = input.Quantity switch
        {
            Quantity.Temperature => Priors.InputOffset,
            Quantity.TemperatureDifference => Priors.Approach,
            _ when isShare || input.Quantity == Quantity.ThermalConductance => Priors.RoughGain,
            _ => Priors.InputGain,
        };
        if (meter is null || meter.HasOwnTimes || meter.Period >= Priors.RareResults)
        {
            return unmetered;
        }

        bool isRough = meter.Accuracy is null && unmetered == Priors.RoughGain;
        var accuracy = meter.Accuracy ?? Accuracy.Usual(input.Quantity);
        double size = IsOffset ? value : Math.Max(value, smallest);
        return unmetered with
        {
            Prior = isRough ? unmetered.Prior : AsBias(accuracy.At(size, input.Quantity), size),
            Hours = input.Quantity == Quantity.Flow ? Priors.FlowMeterHours : Accuracy.Hours,
        };
    }
}
