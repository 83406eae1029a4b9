using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using static System.FormattableString;

namespace Reactors.Offline.Validation;

/// <summary>All eight rows of the paper's Table 1, with the reaction's activation energy as a third fitted number.</summary>
/// <param name="rows">Each has its hotspot and then its conversion as samples.</param>
internal sealed class WholeTableFit(FeedSpec feed, BedSpec bed, OperatingPoint[] rows)
{
    // J/mol: a large change of an activation energy.
    private const double EnergyScale = 30e3;

    private readonly SurfaceLaw law = (SurfaceLaw)bed.Catalyst.Kinetics;

    public Comparison Comparison()
    {
        double[] best = Fit(rows, [bed.Activity, bed.Wall!.HeatTransfer, law.Reaction.ActivationEnergy]);
        var fitted = rows.Select(row => Figures(row, best, "")).ToList();
        var leftOut = rows.Select(row => Figures(row, Fit([.. rows.Except([row])], best), " when left out")).ToList();
        return new(
            "The laboratory reactor, all rows fitted",
            "The same bed, with three numbers fitted to all eight rows: "
            + Invariant($"an activity of {best[0]:F1}, a wall coefficient of {best[1]:F0} W/(m² K), and {best[2] / 1000:F0} kJ/mol for ")
            + Invariant($"the reaction's activation energy, where the preset has {law.Reaction.ActivationEnergy / 1000:F0}. ")
            + "A fit flatters, so each row is also predicted by a fit to the other seven: that is \"left out\". "
            + Invariant($"The conversions are within {Worst(fitted.Select(row => row.Conversion)):F1} points as fitted, and within ")
            + Invariant($"{Worst(leftOut.Select(row => row.Conversion)):F1} when left out. The hotspots are missed by up to ")
            + Invariant($"{Worst(fitted.Select(row => row.Hotspot)):F0} K and {Worst(leftOut.Select(row => row.Hotspot)):F0} K, ")
            + "most in rows 5, 7 and 8. A hotspot depends on how much CO the gas holds, and the paper gives no feed for those rows. "
            + "We keep the dry gas of row 1, and fit nothing to hide the misses.",
            [
                .. fitted.Select(row => row.Conversion with { Tolerance = 3.5 }),
                .. leftOut.Select(row => row.Conversion),
                .. fitted.Select(row => row.Hotspot),
                .. leftOut.Select(row => row.Hotspot),
            ]);

        static double Worst(IEnumerable<Figure> figures) => figures.Max(figure => Math.Abs(figure.Difference));
    }

    private double[] Fit(OperatingPoint[] points, double[] start) =>
        new SteadyExperiment(points).Fit([new("activity", start[0]), new("U", start[1]), new("E", start[2], EnergyScale)], Plant).Values;

    private TrainSpec Plant(double[] values)
    {
        var kinetics = law with { Reaction = law.Reaction with { ActivationEnergy = values[2] } };
        var wall = bed.Wall! with { HeatTransfer = values[1] };
        return new(feed, [bed with { Activity = values[0], Wall = wall, Catalyst = bed.Catalyst with { Kinetics = kinetics } }]);
    }

    private (Figure Hotspot, Figure Conversion) Figures(OperatingPoint row, double[] values, string how)
    {
        double[] ours = new SteadyExperiment([row]).Predict(Plant(values));
        return (
            new($"{row.Name}, hotspot{how}", "K", row.Samples[0].Value, ours[0]),
            new($"{row.Name}, conversion{how}", "%", 100 * row.Samples[1].Value, 100 * ours[1]));
    }
}
