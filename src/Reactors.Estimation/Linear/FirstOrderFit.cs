using MathNet.Numerics;

namespace Reactors.Estimation.Linear;

/// <summary>K exp(-θ s)/(τ s + 1), the model that tuning rules take. K is the response's own gain.</summary>
/// <param name="TimeConstant">τ, s.</param>
/// <param name="DeadTime">θ, s.</param>
internal sealed record FirstOrderFit(double Gain, double TimeConstant, double DeadTime)
{
    // A response that keeps less than this share of its size is a passing one, and has no such model.
    private const double LeastGain = 0.02;

    // Of the gain.
    private const double LeastWrongWay = 0.02;

    private const int DeadTimeStride = 8;

    /// <summary>Its largest distance from the response, as a share of the response's size.</summary>
    public double Error { get; private init; }

    /// <summary>Where the response first moves against its gain: how far, as a share of the gain, and when, s.</summary>
    public (double Share, double Time)? Inverse { get; private init; }

    /// <summary>The fit of least integrated squared error, or null if the response has no gain to speak of.</summary>
    public static FirstOrderFit? Of(double[] times, StepResponse response)
    {
        if (Math.Abs(response.Gain) < LeastGain * response.Size)
        {
            return null;
        }

        // The error has several minima where the response is inverse, so the dead time is scanned before it is refined.
        double[] shares = [.. response.Values.Select(value => value / response.Gain)];
        int coarse = Enumerable.Sequence(0, times.Length - DeadTimeStride, DeadTimeStride).MinBy(k => WithDeadTime(k).Squares);
        var best = Enumerable.Range(coarse - DeadTimeStride, 2 * DeadTimeStride)
            .Where(k => k >= 0)
            .Select(WithDeadTime)
            .MinBy(fit => fit.Squares);
        var fit = new FirstOrderFit(response.Gain, best.TimeConstant, best.DeadTime);
        int lowest = Array.IndexOf(shares, shares.Min());
        return fit with
        {
            Error = times.Select((time, k) => Math.Abs(fit.At(time) - response.Values[k])).Skip(1).Max() / response.Size,
            Inverse = shares[lowest] < -LeastWrongWay ? (-shares[lowest], times[lowest]) : null,
        };

        (double TimeConstant, double DeadTime, double Squares) WithDeadTime(int k) => BestLag(times, shares, times[k]);
    }

    /// <summary>Its response to a unit step, some seconds after it.</summary>
    public double At(double time) => Gain * Rise(time, TimeConstant, DeadTime);

    private static double Rise(double time, double timeConstant, double deadTime) =>
        time > deadTime ? 1 - Math.Exp((deadTime - time) / timeConstant) : 0;

    private static (double TimeConstant, double DeadTime, double Squares) BestLag(double[] times, double[] shares, double deadTime)
    {
        double best = Generate.LogSpaced(20, Math.Log10(times[1] / 8), Math.Log10(times[^1])).MinBy(Squares);
        for (double reach = 0.5; reach > 1e-3; reach /= 3)
        {
            best = Generate.LinearSpaced(7, -reach, reach).Select(change => best * Math.Exp(change)).MinBy(Squares);
        }

        return (best, deadTime, Squares(best));

        double Squares(double timeConstant)
        {
            double sum = 0;
            for (int k = 1; k < times.Length; k++)
            {
                double miss = Rise(times[k], timeConstant, deadTime) - shares[k];
                sum += miss * miss * (times[k] - times[k - 1]);
            }

            return sum;
        }
    }
}
