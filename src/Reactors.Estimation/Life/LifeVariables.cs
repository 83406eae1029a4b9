using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>The names under which life and advice are offered.</summary>
internal static class LifeVariables
{
    public const string PoisonedShare = "PoisonedShare";
    public const string BestInlet = "BestInletTemperature";
    public const string RemainingLife = "RemainingLife";
    public const string LowLife = RemainingLife + ".Low", HighLife = RemainingLife + ".High";
    public const string LeastSteam = "Feed.LeastSteamFlow";

    /// <summary>The variable whose unit and molar mass a variable has: the steam's for the least steam, and else its own.</summary>
    public static string MeasuredAs(string variable) => variable == LeastSteam ? "Feed.SteamFlow" : variable;

    public static IEnumerable<Variable> Of(Train train) =>
    [
        .. train.Beds.SelectMany(bed => new Variable[]
        {
            new($"{bed.Name}.{PoisonedShare}", Quantity.Fraction, "Share of the bed that is spent") { Minimum = 0, Maximum = 1 },
            new($"{bed.Name}.{BestInlet}", Quantity.Temperature, "Inlet that gives the least outlet CO within the limits"),
            new($"{bed.Name}.{RemainingLife}", Quantity.Time, "Time on stream until no inlet keeps the limits") { Minimum = 0 },
            new($"{bed.Name}.{LowLife}", Quantity.Time, "Low end of the remaining life's 95 % range") { Minimum = 0 },
            new($"{bed.Name}.{HighLife}", Quantity.Time, "High end of the remaining life's 95 % range") { Minimum = 0 },
        }),
        new(LeastSteam, Quantity.Flow, "Least steam that keeps every limit") { Minimum = 0 },
    ];
}
