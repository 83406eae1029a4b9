namespace Reactors.Estimation.Life;

/// <summary>A linear combination of a fit's parameters, and a constant.</summary>
internal sealed class Term(double constant, params (int Parameter, double Weight)[] parts)
{
    public double Constant => constant;

    public ReadOnlySpan<(int Parameter, double Weight)> Parts => parts;

    public static implicit operator Term(double constant) => new(constant);

    public static Term operator +(Term a, Term b) => new(a.Constant + b.Constant, [.. a.Parts, .. b.Parts]);

    public static Term operator -(Term a, Term b) => a + -1 * b;

    public static Term operator *(double factor, Term term) =>
        new(factor * term.Constant, [.. term.Parts.ToArray().Select(part => (part.Parameter, factor * part.Weight))]);

    public static Term Sum(IEnumerable<Term> terms) => terms.Aggregate(new Term(0), (sum, term) => sum + term);

    public double At(double[] parameters)
    {
        double sum = constant;
        foreach (var (parameter, weight) in parts)
        {
            sum += weight * parameters[parameter];
        }

        return sum;
    }
}
