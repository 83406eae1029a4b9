namespace Reactors.Estimation.Filtering;

/// <summary>
/// Learns how far the model can be trusted while the plant moves. A real front is sharper, softer, earlier or later than the
/// model's, so part of every movement is taken to be error; that part grows until the innovations are no larger than expected.
/// </summary>
internal sealed class Misfit
{
    private const double Least = 0.1;
    private const double Most = 3;

    // Each observation moves it by this much, so that it learns within an hour or two of movement.
    private const double Rate = 0.01;

    // Below one, because these errors last for several cycles and the filter takes them to be independent.
    private const double Target = 0.6;

    /// <summary>The share of a cycle's movement that is taken to be error. It starts wary.</summary>
    public double Share { get; set; } = 0.6;

    /// <param name="surprise">The square of an innovation over its expected value.</param>
    /// <param name="weight">The part of the observation's variance which is owed to movement.</param>
    public void Note(double surprise, double weight) =>
        Share = Math.Clamp(Share * Math.Exp(Rate * weight * (Math.Min(surprise, 9) - Target)), Least, Most);
}
