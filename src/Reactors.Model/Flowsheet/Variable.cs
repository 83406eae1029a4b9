namespace Reactors.Model;

/// <summary>A named value of the plant, in SI. The same name serves files, tags and the historian.</summary>
public sealed record Variable(string Name, Quantity Quantity, string Description)
{
    /// <summary>Whether it can be set: a property of the feed, or a unit's handle.</summary>
    public bool IsInput { get; init; }

    /// <summary>The least value that an input accepts, or that an output is expected to show.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value that an input accepts, or that an output is expected to show.</summary>
    public double Maximum { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it takes whole numbers only, as a switch or a mode does.</summary>
    internal bool IsDiscrete { get; init; }

    /// <summary>Whether a value is finite and within the range.</summary>
    public bool Accepts(double value) =>
        double.IsFinite(value) && value >= Minimum && value <= Maximum && (!IsDiscrete || double.IsInteger(value));

    internal static Variable Input(string name, Quantity quantity, string description, double minimum, double maximum) =>
        new(name, quantity, description) { IsInput = true, Minimum = minimum, Maximum = maximum };

    /// <summary>The quantity of a difference between two values of this variable.</summary>
    internal Quantity Difference => Quantity switch
    {
        Quantity.Temperature => Quantity.TemperatureDifference,
        Quantity.Pressure => Quantity.PressureDifference,
        _ => Quantity,
    };
}
