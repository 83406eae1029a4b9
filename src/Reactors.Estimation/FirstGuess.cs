using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// Finds the activity, or the resistance, at which a bed's steady state comes nearest the first readings. The plant file may be
/// wrong by a factor of ten, which is too far for a filter that takes the model to be linear.
/// </summary>
internal static class FirstGuess
{
    /// <param name="unknown">The place of the logarithm of a bed's overall activity, or of its resistance.</param>
    public static void Fit(
        CorrectedTrain model, Layout layout, int unknown, IReadOnlyList<(Measurement Measurement, double Reading)> readings)
    {
        // The whole range is searched, because a bed that is far too active sits at equilibrium and gives no slope to follow.
        int reach = (int)Math.Ceiling(layout[unknown].Limit) - 1;
        var best = Enumerable.Range(-reach, 2 * reach + 1).Select(value => Trial(value)).Min();
        for (double step = 0.5; step > 0.1; step /= 2)
        {
            best = new[] { best, Trial(best.Value - step), Trial(best.Value + step) }.Min();
        }

        model.Estimate[unknown] = best.Value;

        (double Misfit, double Value) Trial(double value) => (Misfit(value), value);

        double Misfit(double value)
        {
            model.Estimate[unknown] = value;
            try
            {
                model.Settle();
            }
            catch (ModelException)
            {
                return double.PositiveInfinity;
            }

            // Cauchy's loss, so that one broken instrument does not decide.
            return Math.Pow(value / layout[unknown].Prior, 2) / 8 + readings.Sum(pair =>
            {
                double share = ModelError.ShareAtStart * Math.Abs(pair.Reading) + pair.Measurement.Noise;
                double scale = pair.Measurement.IsTemperature ? ModelError.AtStart : share;
                return Math.Log(1 + Math.Pow((pair.Reading - model.Train[pair.Measurement.Spec.Variable]) / scale, 2));
            });
        }
    }
}
