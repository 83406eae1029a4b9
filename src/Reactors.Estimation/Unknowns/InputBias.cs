using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>The error of an input as it is stated: an offset for a temperature, else the logarithm of a gain.</summary>
/// <param name="Variable">The input's place in the train's table.</param>
/// <param name="Index">The unknown's place among all.</param>
internal sealed record InputBias(int Variable, int Index, bool IsOffset, Unknown Unknown)
{
    // A fraction below this hardly moves the heat or the equilibrium, however wrong it is.
    private const double Trace = 0.05;

    /// <summary>Null for an input that cannot matter, or that is a mere factor on another unknown.</summary>
    /// <param name="tag">Its meter, or null where the plant file's value stands.</param>
    public static InputBias? Of(Train train, int variable, string? tag, int index)
    {
        var input = train.Variables[variable];
        bool isTrace = input.Quantity == Quantity.Fraction && train[variable] < Trace && input.Name != "Feed.CO";
        if (tag is null && (train[variable] == 0 || isTrace || input.Quantity == Quantity.Number))
        {
            return null;
        }

        bool isOffset = input.Quantity == Quantity.Temperature;

        // A fault in a pressure or in another fraction does too little to be told from one in these.
        double jump = input.Quantity is Quantity.Flow or Quantity.ThermalConductance || input.Name == "Feed.CO" ? 0.1 : 0;
        string key = tag is null ? $"{Owners.Input(input.Name)}/bias" : $"{Owners.Tag(tag)}/gives {input.Name}";
        var unknown = isOffset
            ? new Unknown(key, tag is null ? 3 : Accuracy.Thermocouple, 0) { Limit = 60, Jump = 6, Step = 0.2, Stride = 20 }
            : new Unknown(key, RelativeError(input.Quantity, tag), 0) { Limit = 0.7, Jump = jump, Step = -0.004, Stride = 0.1 };

        // A meter keeps its error for weeks. What nobody measures moves with the plant from shift to shift.
        return new(variable, index, isOffset, unknown with { Hours = tag is null ? 24 : Accuracy.Hours, Label = tag ?? input.Name });
    }

    public double Correct(double value, double bias) => IsOffset ? value + bias : value * Math.Exp(bias);

    private static double RelativeError(Quantity quantity, string? tag) => (quantity, tag) switch
    {
        (Quantity.ThermalConductance, _) => 0.2,
        (_, null) => 0.04,
        _ => Accuracy.Relative(quantity),
    };
}
