using MathNet.Numerics.LinearAlgebra;

namespace Reactors.Estimation.Linear;

/// <summary>dx/dt = A x + B u and y = C x + D u, with time in seconds.</summary>
internal sealed record StateSpace(Matrix<double> A, Matrix<double> B, Matrix<double> C, Matrix<double> D)
{
    public int Order => A.RowCount;

    /// <summary>For each input, the states of dx/dt = A x + B u after a unit step from rest: one row for each time.</summary>
    /// <param name="times">From <see cref="GradedTimes"/>.</param>
    public static Matrix<double>[] StepStates(Matrix<double> a, Matrix<double> b, double[] times)
    {
        double interval = GradedTimes.FirstInterval;
        var constantInputs = Matrix<double>.Build.Dense(b.ColumnCount, a.ColumnCount + b.ColumnCount);
        var transition = Exponential(interval * a.Append(b).Stack(constantInputs));
        var stateAndInput = Matrix<double>.Build.Dense(b.RowCount, b.ColumnCount).Stack(Matrix<double>.Build.DenseIdentity(b.ColumnCount));
        Matrix<double>[] states = [.. Enumerable.Range(0, b.ColumnCount).Select(_ => Matrix<double>.Build.Dense(times.Length, a.RowCount))];
        for (int k = 1; k < times.Length; k++)
        {
            for (; interval < times[k] - times[k - 1]; interval *= 2)
            {
                transition *= transition;
            }

            stateAndInput = transition * stateAndInput;
            foreach (var (input, history) in states.Index())
            {
                history.SetRow(k, stateAndInput.Column(input, 0, a.RowCount));
            }
        }

        return states;
    }

    // By scaling and squaring, with a Taylor series that has converged to rounding at a norm of 1/4.
    private static Matrix<double> Exponential(Matrix<double> m)
    {
        int squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(4 * m.L1Norm())));
        var scaled = Math.ScaleB(1, -squarings) * m;
        var identity = Matrix<double>.Build.DenseIdentity(m.RowCount);
        Matrix<double> result = identity;
        for (int term = 12; term > 0; term--)
        {
            result = identity + scaled * result / term;
        }

        for (int i = 0; i < squarings; i++)
        {
            result *= result;
        }

        return result;
    }
}
