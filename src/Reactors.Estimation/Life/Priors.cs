namespace Reactors.Estimation.Life;

/// <summary>How an expectation gives way to data that contradict it.</summary>
internal enum Tails
{
    Normal,

    /// <summary>Cauchy's, for what is usually small and now and then leaps.</summary>
    Heavy,
}

/// <summary>The parameters of a fit, and what is expected of them before any data.</summary>
internal sealed class Priors
{
    // In standard deviations. At first anything may have leapt, since a leap that is ruled out then is never found.
    private const double FirstLeap = 20;

    private readonly List<(Term Term, double Sigma, Tails Tails)> expectations = [];

    public int Count { get; private set; }

    /// <summary>A new parameter, which is expected within a standard deviation of another term.</summary>
    public Term Near(Term mean, double sigma, Tails tails = Tails.Normal)
    {
        Term parameter = new(0, (Count++, 1));
        expectations.Add((parameter - mean, sigma, tails));
        return parameter;
    }

    /// <summary>A random walk with straight pieces between evenly spaced knots.</summary>
    /// <param name="years">How long it lasts.</param>
    /// <param name="yearlySigma">How far it strays in a year.</param>
    /// <returns>Its value at a time in years.</returns>
    public Func<double, Term> Wander(Term start, double years, double yearlySigma, Tails tails)
    {
        int pieces = Math.Clamp((int)Math.Round(years / 0.75), 1, 6);
        double spacing = Math.Max(years, 1e-4) / pieces;
        List<Term> knots = [start];
        while (knots.Count <= pieces)
        {
            knots.Add(Near(knots[^1], yearlySigma * Math.Sqrt(spacing), tails));
        }

        return time =>
        {
            int piece = Math.Clamp((int)(time / spacing), 0, pieces - 1);
            double share = time / spacing - piece;
            return (1 - share) * knots[piece] + share * knots[piece + 1];
        };
    }

    /// <param name="last">The last solution, by which the tails are weighted; null at first.</param>
    public void AddTo(NormalEquations equations, double[]? last)
    {
        foreach (var (term, sigma, tails) in expectations)
        {
            double weight = tails == Tails.Heavy ? NormalEquations.HeavyTailWeight(last is null ? FirstLeap : term.At(last) / sigma) : 1;
            equations.Add([term], [Math.Sqrt(weight) / sigma], 0);
        }
    }
}
