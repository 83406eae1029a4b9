using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// Finds the activity at which each bed's steady state comes nearest the first readings. The plant file may be wrong by a
/// factor of ten, which is too far for a filter that takes the model to be linear.
/// </summary>
internal static class FirstGuess
{
    // The plant is seldom quite steady: K, and a share of any other reading.
    private const double Kelvin = 4;
    private const double Share = 0.1;

    /// <param name="bed">The place of the bed's overall activity among the unknowns.</param>
    public static void Fit(CorrectedTrain model, Layout layout, int bed, IReadOnlyList<(Measurement Measurement, double Reading)> readings)
    {
        // The whole range is searched, because a bed that is far too active sits at equilibrium and gives no slope to follow.
        int reach = (int)Math.Ceiling(layout[bed].Limit) - 1;
        var best = Enumerable.Range(-reach, 2 * reach + 1).Select(logActivity => Trial(logActivity)).Min();
        for (double step = 0.5; step > 0.1; step /= 2)
        {
            best = new[] { best, Trial(best.LogActivity - step), Trial(best.LogActivity + step) }.Min();
        }

        model.Estimate[bed] = best.LogActivity;

        (double Misfit, double LogActivity) Trial(double logActivity) => (Misfit(logActivity), logActivity);

        double Misfit(double logActivity)
        {
            model.Estimate[bed] = logActivity;
            try
            {
                model.Settle();
            }
            catch (ModelException)
            {
                return double.PositiveInfinity;
            }

            // Cauchy's loss, so that one broken instrument does not decide.
            return Math.Pow(logActivity / layout[bed].Prior, 2) / 8 + readings.Sum(pair =>
            {
                double scale = pair.Measurement.IsTemperature ? Kelvin : Share * Math.Abs(pair.Reading) + pair.Measurement.Noise;
                return Math.Log(1 + Math.Pow((pair.Reading - model.Train[pair.Measurement.Spec.Variable]) / scale, 2));
            });
        }
    }
}
