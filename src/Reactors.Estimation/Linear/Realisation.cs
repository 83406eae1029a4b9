using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Reactors.Estimation.Linear;

/// <summary>A state-space model with its own step responses.</summary>
/// <param name="Responses">By output, then input, at the times of the tests.</param>
/// <param name="Errors">The largest distance of each from the tested one, as a share of its size.</param>
internal sealed record ReducedModel(StateSpace System, double[][][] Responses, double[][] Errors)
{
    public double Error => Errors.Max(row => row.Max());
}

/// <summary>
/// Makes state-space models of step responses. Each input feeds a chain of lags whose impulse responses are orthonormal
/// (Takenaka and Malmquist's basis), so the weights of a large model are plain projections. Balanced truncation then keeps the
/// states that matter. The chain has A + Aᵀ = -B Bᵀ, which an orthogonal projection inherits: no order has an unstable pole.
/// </summary>
internal sealed class Realisation
{
    public const int MaxOrder = 80;

    private const int Lags = 96, ScalingSweeps = 20;

    // Of the steady gain against one sample of a response, in the last fit.
    private const double GainWeight = 1e5;

    // Of the largest Hankel singular value. Weaker states are rounding.
    private const double Weakest = 1e-6;

    private readonly StepTests tests;
    private readonly Matrix<double> a, b;

    public Realisation(StepTests tests)
    {
        this.tests = tests;
        var (chainA, chainB) = Chain(tests.Times[^1]);
        var (outputScales, inputScales) = Scales(tests.Responses);
        var projector = Projector(StateSpace.StepStates(chainA, chainB, tests.Times)[0], tests.Times);
        var weights = Matrix<double>.Build.DenseOfRows(tests.Responses.Select((row, i) => row.SelectMany((response, j) =>
            projector * Vector<double>.Build.Dense(response.Values) / (outputScales[i] * inputScales[j]))));

        // The controllability Gramian is the identity, so the balanced states are the eigenvectors of the observability Gramian.
        var eigen = ObservabilityGramian(chainB.ToColumnMajorArray(), weights).Evd(Symmetricity.Symmetric);
        double[] squares = [.. eigen.EigenValues.Select(value => value.Real)];
        int kept = Math.Clamp(squares.Count(square => square > Weakest * Weakest * squares[^1]), 1, MaxOrder);
        var states = Matrix<double>.Build.DenseOfColumnVectors(
            Enumerable.Range(1, kept).Select(i => eigen.EigenVectors.Column(squares.Length - i)));
        a = states.TransposeThisAndMultiply(Matrix<double>.Build.DenseIdentity(inputScales.Length).KroneckerProduct(chainA) * states);
        b = states.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfDiagonalArray(inputScales).KroneckerProduct(chainB));
    }

    /// <summary>A low order that keeps every error within the tolerance; failing that, the best one tried.</summary>
    public ReducedModel Within(double tolerance)
    {
        List<ReducedModel> tried = [];
        for (int order = 1; tried is [] || (tried[^1].Error > tolerance && tried[^1].System.Order < a.RowCount); order += 1 + order / 12)
        {
            tried.Add(OfOrder(order));
        }

        return tried.MinBy(model => model.Error)!;
    }

    /// <summary>The model of this order, or of a lower one if the responses hold no more.</summary>
    public ReducedModel OfOrder(int order)
    {
        order = Math.Min(order, a.RowCount);
        var (keptA, keptB) = (a.SubMatrix(0, order, 0, order), b.SubMatrix(0, order, 0, b.ColumnCount));
        var states = StateSpace.StepStates(keptA, keptB, tests.Times);
        var steadyStates = -keptA.Solve(keptB);
        var c = Matrix<double>.Build.DenseOfRowVectors(tests.Responses.Select(row => FitOutput(row, states, steadyStates)));
        var d = Matrix<double>.Build.DenseOfRows(tests.Responses.Select(row => row.Select(response => response.Values[0])));
        double[][][] responses =
            [.. c.EnumerateRows().Select((row, i) => states.Select((x, j) => (x * row + d[i, j]).ToArray()).ToArray())];
        return new(new(keptA, keptB, c, d), responses, [.. tests.Responses.Zip(responses, (full, own) => full.Zip(own, Error).ToArray())]);

        static double Error(StepResponse full, double[] own) =>
            full.Values.Zip(own).Max(pair => Math.Abs(pair.First - pair.Second)) / full.Size;
    }

    // Poles from the horizon to the first interval, closer at the slow end, where travelling fronts need many.
    private static (Matrix<double> A, Matrix<double> B) Chain(double horizon)
    {
        double slowest = 2 / horizon, fastest = 8 / GradedTimes.FirstInterval;
        double[] poles = [.. Enumerable.Range(0, Lags).Select(i => slowest * Math.Pow(fastest / slowest, Spacing(i / (Lags - 1.0))))];
        var b = Matrix<double>.Build.Dense(Lags, 1, (i, _) => Math.Sqrt(2 * poles[i]));
        return (Matrix<double>.Build.Dense(Lags, Lags, (i, j) => i == j ? -poles[i] : i > j ? -b[i, 0] * b[j, 0] : 0), b);

        static double Spacing(double place) => 0.7 * place + 0.3 * Math.Pow(place, 8);
    }

    // Scales of the outputs and the inputs, under which the responses that move are of like size.
    private static (double[] Outputs, double[] Inputs) Scales(StepResponse[][] responses)
    {
        double[] outputs = [], inputs = [.. responses[0].Select(_ => 1.0)];
        for (int sweep = 0; sweep < ScalingSweeps; sweep++)
        {
            outputs = [.. responses.Select(row => MeanSize(row, inputs))];
            inputs = [.. inputs.Select((_, j) => MeanSize(responses.Select(row => row[j]), outputs))];
        }

        return (outputs, inputs);

        static double MeanSize(IEnumerable<StepResponse> line, double[] scales) => Math.Exp(line.Zip(scales)
            .Where(pair => pair.First.Moves)
            .Select(pair => Math.Log(pair.First.Size / pair.Second))
            .DefaultIfEmpty()
            .Average());
    }

    // Takes the samples of a step response y to the weights ∫ φ dy, where φ is a lag's impulse response: the slope of its state.
    private static Matrix<double> Projector(Matrix<double> states, double[] times)
    {
        return Matrix<double>.Build.Dense(Lags, times.Length, (lag, k) => Slope(lag, k) - Slope(lag, k + 1));

        double Slope(int lag, int k) => k > 0 && k < times.Length ? (states[k, lag] - states[k - 1, lag]) / (times[k] - times[k - 1]) : 0;
    }

    // Aᵀ Q + Q A + Cᵀ C = 0 by back-substitution, since each chain's A is triangular with A[i, j] = -b[i] b[j].
    private static Matrix<double> ObservabilityGramian(double[] b, Matrix<double> c)
    {
        var gramian = c.TransposeThisAndMultiply(c);
        var below = new double[gramian.ColumnCount];
        for (int i = gramian.RowCount - 1; i >= 0; i--)
        {
            double beside = 0, bi = b[i % Lags];
            for (int j = gramian.ColumnCount - 1; j >= 0; j--)
            {
                double bj = b[j % Lags];
                below[j] = i % Lags == Lags - 1 ? 0 : below[j];
                beside = j % Lags == Lags - 1 ? 0 : beside;
                gramian[i, j] = 2 * (gramian[i, j] - bi * below[j] - bj * beside) / (bi * bi + bj * bj);
                below[j] += bi * gramian[i, j];
                beside += bj * gramian[i, j];
            }
        }

        return gramian;
    }

    // One row of C by least squares, which also restores the steady gains that truncation loses.
    private static Vector<double> FitOutput(StepResponse[] responses, Matrix<double>[] states, Matrix<double> steadyStates)
    {
        var rows = responses
            .Select((response, j) => states[j].Stack(GainWeight * steadyStates.Column(j).ToRowMatrix()) / response.Size)
            .Aggregate((upper, lower) => upper.Stack(lower));
        var targets = responses.SelectMany(response => response.Values
            .Select(value => value - response.Values[0])
            .Append(GainWeight * (response.Gain - response.Values[0]))
            .Select(change => change / response.Size));
        return rows.QR(QRMethod.Thin).Solve(Vector<double>.Build.DenseOfEnumerable(targets));
    }
}
