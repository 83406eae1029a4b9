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
        double best = 0;
        double least = Misfit(0);
        for (double step = 1; step > 0.1; step /= 2)
        {
            bool improved = TryStep(-step) || TryStep(step);
            while (improved && step == 1)
            {
                improved = TryStep(Math.Sign(best));
            }
        }

        model.Estimate[bed] = best;

        bool TryStep(double step)
        {
            double misfit = Math.Abs(best + step) < layout[bed].Limit ? Misfit(best + step) : double.PositiveInfinity;
            bool improves = misfit < least;
            (best, least) = improves ? (best + step, misfit) : (best, least);
            return improves;
        }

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
