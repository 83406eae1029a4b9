using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// Finds the resistance, the activity and the poison front with which each bed's steady state comes nearest the first readings.
/// The plant file may be wrong by a factor of ten, which is too far for a filter that takes the model to be linear.
/// </summary>
internal sealed class FirstGuess(
    CorrectedTrain model, Layout layout, ExtendedKalmanFilter filter, IReadOnlyList<(Measurement Measurement, double Reading)> readings)
{
    /// <summary>Leaves alone what has been learnt before, and the model at its steady state.</summary>
    public void Fit()
    {
        foreach (var bed in layout.Beds.Where(bed => bed.Resistance >= 0 && filter[bed.Resistance] == 0))
        {
            Search(bed.Resistance);
        }

        foreach (var (index, bed) in layout.Beds.Index().Where(each => filter[each.Item.Activity] == 0))
        {
            double uniform = Search(bed.Activity);
            model.Settle();
            if (readings.Count(pair => pair.Measurement.Site.Bed == index && IsColdProbe(pair.Measurement, pair.Reading)) > 1)
            {
                SearchFront(bed, uniform);
            }
        }

        model.Settle();
    }

    private bool IsColdProbe(Measurement measurement, double reading) =>
        measurement.Site.IsProbe && reading < model.Train[measurement.Spec.Variable] - measurement.Tolerance;

    // The whole range is searched, because a bed that is far too active sits at equilibrium and gives no slope to follow.
    private double Search(int logarithm)
    {
        int reach = (int)Math.Ceiling(layout[logarithm].Limit) - 1;
        return Search(logarithm, Enumerable.Range(-reach, 2 * reach + 1).Select(value => (double)value));
    }

    // Sets the unknown to the best value near one of those given, and returns its misfit.
    private double Search(int logarithm, IEnumerable<double> values)
    {
        var best = values.Select(Trial).Min();
        for (double step = 0.5; step > 0.1; step /= 2)
        {
            best = new[] { best, Trial(best.Value - step), Trial(best.Value + step) }.Min();
        }

        model.Estimate[logarithm] = best.Value;
        return best.Misfit;

        (double Misfit, double Value) Trial(double value)
        {
            model.Estimate[logarithm] = value;
            return (Math.Pow(value / layout[logarithm].Prior, 2) / 8 + Misfit(), value);
        }
    }

    // Behind a spent top, the rest of the bed must be more active than the whole seemed to be.
    private void SearchFront(BedUnknowns bed, double uniformMisfit)
    {
        double uniform = filter[bed.Activity];
        (double Misfit, int Shape, double Activity) best = (uniformMisfit - Priors.FrontMisfit, -1, uniform);
        foreach (int front in bed.Fronts)
        {
            model.Estimate[front] = Priors.SpentFront;
            double misfit = Search(bed.Activity, [uniform + 0.5, uniform + 1.5]);
            best = misfit < best.Misfit ? (misfit, front, filter[bed.Activity]) : best;
            model.Estimate[front] = 0;
        }

        model.Estimate[bed.Activity] = best.Activity;
        if (best.Shape >= 0)
        {
            model.Estimate[best.Shape] = Priors.SpentFront;
            Array.ForEach([.. bed.Fronts], front => filter.Widen(front, Math.Pow(Priors.SpentFront / 2, 2)));
        }
    }

    // Cauchy's loss, so that one broken instrument does not decide.
    private double Misfit()
    {
        try
        {
            model.Settle();
        }
        catch (ModelException)
        {
            return double.PositiveInfinity;
        }

        return readings.Sum(pair =>
        {
            double share = ModelError.ShareAtStart * Math.Abs(pair.Reading) + pair.Measurement.Noise;
            double scale = pair.Measurement.IsTemperature ? ModelError.AtStart : share;
            return Math.Log(1 + Math.Pow((pair.Reading - model.Train[pair.Measurement.Spec.Variable]) / scale, 2));
        });
    }
}
