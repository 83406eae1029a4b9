using System.Globalization;
using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Life;

/// <summary>An assessment and its advice as sentences, in the plant's units: the same in a terminal, a report and the page.</summary>
internal sealed class Statements(PlantSpec plant)
{
    // An instrument is named if it is this many of its usual errors off, or if it is an outlier in this share of the periods.
    private const double FarOff = 3, OftenOutlying = 0.1;

    // A gain below this share of the CO is not worth a move.
    private const double Negligible = 0.005;

    private readonly VariableTable variables = new Train(plant.Train).Variables;

    public DisplayUnits Units { get; } = new(plant);

    /// <summary>The variable that advice makes least.</summary>
    public string OutletCO { get; } = $"{plant.Train.Units.OfType<Model.Beds.BedSpec>().LastOrDefault()?.Name}.Outlet.Dry.CO";

    public static string Date(DateTimeOffset time) => time.UtcDateTime.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Basis(Assessment assessment) =>
        $"From {Date(assessment.Start)} to {Date(assessment.End)} the plant was on stream for {Figures.Duration(assessment.OnStream)}. "
        + $"Periods of steady running in the fit: {assessment.Periods.Count}.";

    /// <summary>A life in seconds, which may be infinite.</summary>
    public static string Span(double life) => life switch
    {
        0 => "none",
        double.PositiveInfinity => "over 10 years",
        _ => Figures.Duration(Math.Ceiling(life / 86_400) * 86_400),
    };

    /// <summary>Such as "LTS.Hotspot at or below 245 °C".</summary>
    public string Text(Bound limit)
    {
        var unit = variables.IndexOf(limit.Variable) >= 0 ? Units[limit.Variable] : Units.Of(Quantity.Temperature);
        return $"{limit.Variable} at or {(limit.IsHigh ? "below" : "above")} {unit.Text(limit.Value)}"
            + (limit.IsOfCatalyst ? " (the catalyst's range)" : "");
    }

    public DisplayUnit UnitOf(Advice advice) => advice.Bed is null ? Units["Feed.SteamFlow"] : Units.Of(Quantity.Temperature);

    /// <param name="end">Of the history.</param>
    public string Life(BedAssessment bed, DateTimeOffset end)
    {
        if (bed.Life is not { } life)
        {
            return $"{bed.Name} has no remaining life here, since nothing in the plant file sets its inlet temperature.";
        }

        string limit = life.EndedBy is null ? "the limits" : Text(life.EndedBy);
        string range = $"The 95 % range is from {Until(life.Low)} to {Until(life.High)}.";
        return life switch
        {
            { IsKnown: false, Low: double.PositiveInfinity } => $"The data cannot tell the remaining life of {bed.Name} yet.",
            { IsKnown: false } => $"The data cannot tell the remaining life of {bed.Name} yet. {range}",
            { Low: double.PositiveInfinity } => $"{bed.Name} can keep the limits for over 10 years.",
            { Expected: double.PositiveInfinity } => $"{bed.Name} is likely to keep the limits for over 10 years. {range}",
            { High: 0 } => $"{bed.Name} is spent: at the plant file's feed, no inlet temperature keeps {limit}.",
            { Expected: 0 } => $"{bed.Name} is probably spent: at the plant file's feed, no inlet temperature keeps {limit}. {range}",
            _ => $"{bed.Name} has about {Span(life.Expected)} on stream left, until {Date(end.AddSeconds(life.Expected))} if it runs "
                + $"without a stop. Then no inlet temperature keeps {limit}. {range}",
        };

        string Until(double left) => left is 0 or double.PositiveInfinity ? Span(left) : $"{Span(left)} ({Date(end.AddSeconds(left))})";
    }

    /// <summary>What has become of a bed's present charge.</summary>
    public static string Condition(BedAssessment bed)
    {
        var (first, last) = (bed.States.First(state => state.Charge == bed.States[^1].Charge), bed.States[^1]);
        string charge = bed.Changes is [.., var changed] ? $"{bed.Name} came on stream with new catalyst on {Date(changed)}. " : "";
        string activity = bed.ShowsActivity
            ? $"{bed.Name} has {Whole(last.Activity / first.Activity)} of the activity that it had on {Date(first.Time)}."
            : $"The trend of the activity of {bed.Name} cannot be seen to within 15 % in these data.";
        string front = bed.Present.PoisonedShare switch
        {
            _ when !bed.ShowsFront => "A poison front cannot be seen in these data.",
            var share when share <= 2 * last.PoisonedShareSigma => "It shows no poison front.",
            var share => $"Poison has spent {Whole(share)} of the bed, and takes {Whole(bed.FrontSpeed)} more in a year.",
        };
        string resistance = double.IsNaN(last.Resistance)
            ? ""
            : $" At the same flow, its pressure drop is {Whole(last.Resistance / first.Resistance)} of what it was.";
        return $"{charge}{activity} {front}{resistance}";

        static string Whole(double share) => (100 * share).ToString("0", CultureInfo.InvariantCulture) + " %";
    }

    public string Text(Advice advice)
    {
        var (unit, co) = (UnitOf(advice), Units[OutletCO]);
        var (present, best) = (advice.Present, advice.Best);
        string binding = advice.Binding is null ? "" : $" The limit that binds is {Text(advice.Binding)}.";
        string broken = best.Broken is null ? "the limits" : Text(best.Broken);
        if (!advice.IsWithinLimits)
        {
            return $"No {(advice.Bed is null ? "steam flow" : $"inlet temperature of {advice.Bed}")} alone keeps {broken}.";
        }

        if (advice.Bed is null)
        {
            string change = $"{unit.Text(Math.Abs(advice.Gain), 3)} {(advice.Gain >= 0 ? "less" : "more")}";
            return advice.Binding is null
                ? "No limit sets a least steam flow."
                : $"The least steam is {unit.Text(best.Value)}, which is {change} than {unit.Text(present.Value)}.{binding}";
        }

        string effect = Math.Abs(advice.Gain) < Negligible * present.OutletCO
            ? $"{unit.Text(present.Value)} gives about the same CO, {co.Text(best.OutletCO, 3)}."
            : $"It gives {co.Text(best.OutletCO, 3)} CO, where {unit.Text(present.Value)} gives {co.Text(present.OutletCO, 3)}.";
        return $"The best inlet of {advice.Bed} is {unit.Text(best.Value)}. {effect}{binding}"
            + (best.Broken is null ? "" : $" This alone does not keep {broken}.");
    }

    /// <summary>The reasons to read an assessment with care.</summary>
    public IEnumerable<string> Doubts(Assessment assessment)
    {
        if (!plant.Limits.Any(limit => limit.Variable == OutletCO && limit.High is not null))
        {
            yield return $"The plant file has no high limit on {OutletCO}, which is what usually ends a life and sets the least steam.";
        }

        if (assessment.Unsettled > 0)
        {
            yield return $"The model has no steady state in {assessment.Unsettled} of {assessment.Periods.Count} periods. "
                + "They are left out.";
        }

        if (assessment.Advice.Count == 0)
        {
            yield return "The model has no steady state at the plant file's feed, so there is no advice for it.";
        }

        foreach (var (tag, from, to) in assessment.Standstills)
        {
            yield return $"{tag} did not change from {Date(from)} to {Date(to)}. Those readings are left out.";
        }

        foreach (var bed in assessment.Beds)
        {
            if (bed.SuddenLoss is ({ } before, { } after))
            {
                yield return $"{bed.Name} lost most of its activity between {Date(before.Time)} and {Date(after.Time)}, too quickly "
                    + $"for ageing. If gas went round it, these figures are wrong: give {bed.Name}.Bypass as an input, "
                    + "or leave those days out.";
            }
        }

        foreach (var instrument in assessment.Instruments)
        {
            string name = instrument.Tag is null ? $"The plant file's {instrument.Variable}" : $"{instrument.Tag} ({instrument.Variable})";
            if (instrument.OutlyingShare > OftenOutlying)
            {
                yield return $"{name} is far from the fit in {Figures.Percent(instrument.OutlyingShare)} of the periods, "
                    + "and counts little there.";
            }
            else if (Math.Abs(instrument.Error) > FarOff * instrument.UsualError)
            {
                yield return $"{name} seems {Size(instrument, Math.Abs(instrument.Error))} too {(instrument.Error > 0 ? "high" : "low")}. "
                    + "The fit allows for that.";
            }
        }
    }

    /// <summary>One of an instrument's errors.</summary>
    public string Size(InstrumentFit instrument, double error) => instrument.IsOffset
        ? Units.Of(Quantity.TemperatureDifference).Text(Math.Round(error, 2), 2)
        : Figures.Percent(Math.Round(double.ExpM1(error), 3) + 0);
}
