using Reactors.Model;

namespace Reactors.Plant.Description;

/// <summary>The values of a controller's variable <c>Mode</c>.</summary>
internal enum Mode
{
    Manual = 0,
    Auto = 1,

    /// <summary>Auto, with the set point from the primary controller.</summary>
    Cascade = 2,
}

/// <summary>What a controller reads: a variable, and the name under which it sees it, which is an instrument's or the same.</summary>
internal sealed record Sensed(Variable Truth, string Reading);

/// <summary>A controller of the plant file, in SI.</summary>
internal abstract record ControllerSpec
{
    public required string Name { get; init; }

    /// <summary>The input or the secondary's set point that it moves, with the controller's limits as its range.</summary>
    public required Variable Output { get; init; }

    public required TimeSpan Period { get; init; }

    /// <summary>Null for the value that it finds at the start.</summary>
    public double? SetPoint { get; init; }

    /// <summary>Null for cascade where it has a primary, and auto otherwise.</summary>
    public Mode? Mode { get; init; }

    /// <summary>What it holds at its set point.</summary>
    public abstract Variable Controlled { get; }

    public Variable SetPointVariable => Variable.Input(
        $"{Name}.SetPoint",
        Controlled.Quantity,
        $"Set point of {Controlled.Name}",
        Controlled.Quantity is Quantity.Temperature or Quantity.Pressure or Quantity.Flow
            ? Math.Max(Controlled.Minimum, 0)
            : Controlled.Minimum,
        Controlled.Maximum);
}

/// <param name="Gain">Output for each unit of set point less measurement, in SI. It has the sign of the process's gain.</param>
/// <param name="IntegralTime">s; infinite for none.</param>
/// <param name="DerivativeTime">s.</param>
internal sealed record PidTuning(double Gain, double IntegralTime = double.PositiveInfinity, double DerivativeTime = 0);

internal sealed record PidSpec(Sensed Measurement, PidTuning Tuning) : ControllerSpec
{
    public override Variable Controlled => Measurement.Truth;
}

/// <param name="Wild">The flow that the output follows, and then any fractions of it.</param>
/// <param name="BalanceTime">s, in which the output goes over to the ratio after a time in manual.</param>
internal sealed record RatioSpec(IReadOnlyList<Sensed> Wild, double BalanceTime) : ControllerSpec
{
    private const double LargestRatio = 1000;

    public override Variable Controlled =>
        new($"{Output.Name} per {string.Join(" × ", Wild.Select(factor => factor.Truth.Name))}", Quantity.Number, "Molar ratio")
        {
            Minimum = 0,
            Maximum = LargestRatio,
        };
}
