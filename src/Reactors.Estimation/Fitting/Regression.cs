using System.Runtime.ExceptionServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Reactors.Model;

namespace Reactors.Estimation.Fitting;

/// <summary>Nonlinear regression by the Levenberg-Marquardt method.</summary>
/// <param name="Residuals">
/// Model less data, over the noise, for values of the parameters. It is called from several threads, and throws a
/// <see cref="ModelException"/> where the model has no answer; the search then steps back.
/// </param>
internal sealed record Regression(IReadOnlyList<FitParameter> Parameters, Func<double[], double[]> Residuals)
{
    // In the search's coordinates. A model is not asked for values more than some twenty times those last accepted.
    private const double LongestStep = 3;

    public Loss Loss { get; init; } = Loss.Squares;

    /// <summary>The step of the finite differences, in the search's coordinates. It must outweigh the model's numerical noise.</summary>
    public double Resolution { get; init; } = 1e-4;

    public int MaxIterations { get; init; } = 200;

    /// <summary>Whether neighbouring residuals are neighbours in time, whose likeness must widen the intervals.</summary>
    public bool IsTimeSeries { get; init; }

    /// <summary>The same regression, with an earlier fit's values as its first guess.</summary>
    public Regression From(FitResult earlier) =>
        this with { Parameters = [.. Parameters.Zip(earlier.Values, (parameter, value) => parameter with { Start = value })] };

    /// <exception cref="ModelException">The model has no answer at the first guess.</exception>
    public FitResult Fit()
    {
        var search = new Search(this);
        var zeros = Vector<double>.Build.Dense(search.Count);
        var objective =
            ObjectiveFunction.NonlinearModel((at, _) => search.Roots(at), (at, _) => search.RootJacobian(at), zeros, zeros);
        var minimiser = new LevenbergMarquardtMinimizer(
            initialMu: 1e-3, gradientTolerance: 1e-12, stepTolerance: Resolution / 10, functionTolerance: 1e-20, MaxIterations);
        var exit = minimiser.FindMinimum(objective, Search.Origin(Parameters.Count)).ReasonForExit;

        var (coordinates, residuals) = search.Best;
        var uncertainty = new Uncertainty(this, residuals, search.Jacobian(coordinates));
        var result = new FitResult(
            [.. Parameters.Select((parameter, i) => Fitted(parameter, coordinates[i] - 1, uncertainty.HalfWidths[i]))],
            residuals,
            uncertainty.Warnings);
        return exit == ExitCondition.ExceedIterations
            ? result.Warned($"The fit had not settled after {MaxIterations} steps. Fit again from these values, or fit fewer.")
            : result;
    }

    private static FittedValue Fitted(FitParameter parameter, double coordinate, double halfWidth) =>
        new(parameter.Name, parameter.At(coordinate), parameter.At(coordinate - halfWidth), parameter.At(coordinate + halfWidth));

    // The model as the minimiser sees it. Coordinates are offset by one, as its test of the step is relative to their size.
    private sealed class Search
    {
        private readonly Regression regression;
        private (Vector<double> At, Matrix<double> Value)? jacobian;

        public Search(Regression regression)
        {
            this.regression = regression;
            var origin = Origin(regression.Parameters.Count);
            Best = (origin, Evaluate(origin));
        }

        public (Vector<double> Coordinates, double[] Residuals) Best { get; private set; }

        public int Count => Best.Residuals.Length;

        public static Vector<double> Origin(int size) => Vector<double>.Build.Dense(size, 1);

        public Vector<double> Roots(Vector<double> coordinates)
        {
            var best = Roots(Best.Residuals);
            if (coordinates.Equals(Best.Coordinates))
            {
                return best;
            }

            if (!((coordinates - Best.Coordinates).InfinityNorm() <= LongestStep)
                || TryEvaluate(coordinates) is not { } residuals)
            {
                return Vector<double>.Build.Dense(Count, 1 + 2 * best.InfinityNorm());
            }

            var roots = Roots(residuals);
            if (roots.L2Norm() < best.L2Norm())
            {
                Best = (coordinates.Clone(), residuals);
            }

            return roots;
        }

        public Matrix<double> RootJacobian(Vector<double> coordinates)
        {
            double[] slopes = [.. ResidualsAt(coordinates).Select(regression.Loss.Slope)];
            return Jacobian(coordinates).MapIndexed((row, _, value) => slopes[row] * value);
        }

        public Matrix<double> Jacobian(Vector<double> coordinates)
        {
            if (jacobian is not { } known || !known.At.Equals(coordinates))
            {
                double[] residuals = ResidualsAt(coordinates);
                var columns = new double[coordinates.Count][];
                try
                {
                    Parallel.For(0, columns.Length, i => columns[i] = Derivative(coordinates, residuals, i));
                }
                catch (AggregateException error)
                {
                    ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
                }

                jacobian = known = (coordinates.Clone(), Matrix<double>.Build.DenseOfColumnArrays(columns));
            }

            return known.Value;
        }

        private Vector<double> Roots(double[] residuals) =>
            Vector<double>.Build.DenseOfEnumerable(residuals.Select(regression.Loss.Root));

        private double[] ResidualsAt(Vector<double> coordinates) => coordinates.Equals(Best.Coordinates)
            ? Best.Residuals
            : Evaluate(coordinates);

        // Backwards at the edge of what the model accepts; zero for a parameter that can move neither way.
        private double[] Derivative(Vector<double> coordinates, double[] residuals, int index)
        {
            foreach (double step in (double[])[regression.Resolution, -regression.Resolution])
            {
                var moved = coordinates.Clone();
                moved[index] += step;
                if (TryEvaluate(moved) is { } changed)
                {
                    return [.. changed.Zip(residuals, (after, before) => (after - before) / step)];
                }
            }

            return new double[Count];
        }

        private double[]? TryEvaluate(Vector<double> coordinates)
        {
            try
            {
                return Evaluate(coordinates);
            }
            catch (ModelException)
            {
                return null;
            }
        }

        private double[] Evaluate(Vector<double> coordinates)
        {
            double[] residuals =
                regression.Residuals([.. regression.Parameters.Select((parameter, i) => parameter.At(coordinates[i] - 1))]);
            return Array.TrueForAll(residuals, double.IsFinite)
                ? residuals
                : throw new ModelException("The model has no value for a row.");
        }
    }
}
