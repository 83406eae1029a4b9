namespace Reactors.Model.Beds.Solver;

/// <summary>How hard a bed's solver has worked since it was built.</summary>
/// <param name="Rejections">Steps that were tried again with a shorter length.</param>
internal record struct SolverCounts(long Steps, long Iterations, long Factorisations, long Rejections)
{
    public static SolverCounts operator +(SolverCounts a, SolverCounts b) =>
        new(a.Steps + b.Steps, a.Iterations + b.Iterations, a.Factorisations + b.Factorisations, a.Rejections + b.Rejections);
}

/// <summary>Solves one implicit step by Newton's method, and keeps the factorised matrix for as long as it converges well.</summary>
internal sealed class NewtonSolver(BedEquations equations) : IStateful
{
    /// <summary>The error that may remain, as a mole fraction.</summary>
    public const double FractionTolerance = 1e-5;

    public const double KelvinTolerance = 0.005;

    private const int MaxIterations = 12;

    // A correction of this many tolerances is a whole mole fraction, or 500 K.
    private const double Diverged = 1e5;

    // The ratio of two successive corrections: the least that is believed, and that which calls for a new matrix.
    private const double BestContraction = 0.005, PoorContraction = 0.3;

    // A matrix of another flow or density would miscount the atoms and heat that its last correction moves.
    private const double FlowDrift = 0.03, DensityDrift = 0.01;

    // A ratio that was not measured again is trusted less in each step.
    private const double Doubt = 1.05;

    private readonly NewtonMatrix matrix = new(equations);
    private readonly Residual residual = new(equations.Grid);
    private double factoredPerSecond, factoredFlow, contraction;
    private SolverCounts counts;

    public ref SolverCounts Counts => ref counts;

    /// <summary>The next solve starts with a new matrix.</summary>
    public void Forget() => factoredPerSecond = 0;

    /// <summary>Takes the state from a guess to the solution. Returns false, with the state spoilt, if it does not converge.</summary>
    /// <param name="known">The amounts from which the step starts.</param>
    /// <param name="perSecond">One over its length.</param>
    public bool Solve(BedState state, BedState known, double perSecond)
    {
        double flowError = Math.Abs(equations.Flow.OutletFlow - factoredFlow) / (factoredFlow + double.Epsilon);
        bool stale = Math.Abs(perSecond - factoredPerSecond) > 1e-9 * perSecond
            || flowError > FlowDrift
            || matrix.DensityDrift(state) > DensityDrift;
        contraction *= Doubt;
        double previous = 0;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (stale || contraction > PoorContraction)
            {
                Factor(state, known, perSecond);
                stale = false;
                flowError = 0;
            }

            counts.Iterations++;
            equations.Evaluate(state, known, perSecond, residual);
            double size = matrix.Correct(state, residual, FractionTolerance, KelvinTolerance);
            if (!(size < Diverged))
            {
                break;
            }

            if (iteration > 0)
            {
                contraction = Math.Max(size / previous, BestContraction);
            }

            // What remains is the sum of a geometric series, whose ratio is at least the share by which the matrix has the flow wrong.
            double ratio = Math.Max(contraction, flowError);
            if (size <= 1 && iteration == 0 || size * ratio <= 1 - ratio || size < 1e-3)
            {
                return true;
            }

            previous = size;
        }

        Forget();
        return false;
    }

    public void Persist(ref StateArchive archive)
    {
        // A stored state may come without a matrix.
        if (archive.IsRestoring)
        {
            Forget();
        }

        if (archive.IsLean)
        {
            return;
        }

        archive.Keep("factoredPerSecond", ref factoredPerSecond);
        archive.Keep("factoredFlow", ref factoredFlow);
        archive.Keep("contraction", ref contraction);
        archive.Keep("matrix", matrix);
    }

    private void Factor(BedState state, BedState known, double perSecond)
    {
        counts.Factorisations++;
        matrix.Factor(state, known, perSecond);
        (factoredPerSecond, factoredFlow, contraction) = (perSecond, equations.Flow.OutletFlow, PoorContraction / 3);
    }
}
