using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Reactors.Estimation.Filtering;
using static Reactors.Estimation.Tests.Filtering.LinearPlant;

namespace Reactors.Estimation.Tests.Filtering;

/// <summary>The filter against other ways to the same answer.</summary>
public sealed class KalmanFilterTests
{
    private const double R = Noise * Noise;

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_ends_where_batch_least_squares_does(int seed)
    {
        var plant = new LinearPlant(seed);
        var filter = plant.NewFilter();
        var information = Matrix<double>.Build.DenseOfDiagonalArray([.. plant.Priors.Select(prior => 1 / (prior * prior))]);
        var weighted = Vector<double>.Build.Dense(Size);
        var fromStart = Matrix<double>.Build.DenseIdentity(Size);

        for (int cycle = 0; cycle < 12; cycle++)
        {
            var (h, reading) = (plant.DrawVector(), plant.Draw());
            filter.Update(h.ToArray(), reading, R);
            filter.Propagate(plant.Transition);

            var onStart = h * fromStart;
            information += onStart.OuterProduct(onStart) / R;
            weighted += onStart * reading / R;
            fromStart = plant.F * fromStart;
        }

        AssertSame(fromStart * information.Solve(weighted), fromStart * information.Inverse() * fromStart.Transpose(), filter);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_late_result_counts_as_in_a_filter_that_carries_the_whole_past_state(int seed)
    {
        const double Q = 0.04;
        var plant = new LinearPlant(seed);
        var filter = plant.NewFilter(copies: 1);
        var drawn = plant.DrawVector();
        filter.Remember(Size, drawn.ToArray());

        // The textbook's filter on the present state and the state at the time of drawing.
        var prior = Matrix<double>.Build.DenseOfDiagonalArray([.. plant.Priors.Select(deviation => deviation * deviation)]);
        var p = prior.Append(prior).Stack(prior.Append(prior));
        var f = plant.F.DiagonalStack(Matrix<double>.Build.DenseIdentity(Size));
        var x = Vector<double>.Build.Dense(2 * Size);
        void Update(double[] h, double reading)
        {
            var row = Vector<double>.Build.DenseOfArray(h);
            var gain = p * row / (row * p * row + R);
            x += gain * (reading - row * x);
            p -= gain.OuterProduct(row * p);
        }

        for (int cycle = 0; cycle < 4; cycle++)
        {
            filter.Propagate(plant.Transition);
            filter[0, 0] += Q;
            (x, p) = (f * x, f * p * f.Transpose());
            p[0, 0] += Q;
            var (h, reading) = (plant.DrawVector(), plant.Draw());
            filter.Update(h.ToArray(), reading, R);
            Update([.. h, .. new double[Size]], reading);
        }

        double result = plant.Draw();
        filter.Update([.. new double[Size], 1], result, R);
        Update([.. new double[Size], .. drawn], result);

        AssertSame(x.SubVector(0, Size), p.SubMatrix(0, Size, 0, Size), filter);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void On_its_own_model_the_normalised_innovations_are_white_with_variance_one(bool isAllFree)
    {
        const double Wander = 0.1;
        const int Cycles = 8000;
        var plant = new LinearPlant(seed: 7);
        var filter = plant.NewFilter();
        var truth = plant.DrawStart();
        bool[] isFree = [.. Enumerable.Range(0, Size).Select(i => isAllFree || i < Size - 1)];
        List<double> innovations = [];

        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            // What is held is drawn anew now and then, so that the run sees many of its values.
            if (!isAllFree && cycle % 4 == 0)
            {
                truth[Size - 1] = plant.Priors[^1] * plant.Draw();
                filter.Isolate(Size - 1, plant.Priors[^1] * plant.Priors[^1]);
            }

            var h = plant.DrawVector();
            innovations.Add(filter.Update(h.ToArray(), h * truth + Noise * plant.Draw(), R, isFree).Normalised);
            filter.Propagate(plant.Transition);
            truth = plant.F * truth;
            for (int i = 0; i < Size - 1; i++)
            {
                truth[i] += Wander * plant.Draw();
                filter[i, i] += Wander * Wander;
            }
        }

        // Four standard errors.
        double slack = 4 / Math.Sqrt(Cycles);
        Assert.Equal(0, innovations.Mean(), slack);
        Assert.Equal(1, innovations.Variance(), (isAllFree ? Math.Sqrt(2) : 2 * Math.Sqrt(2)) * slack);
        Assert.Equal(0, Correlation.Pearson(innovations.Skip(1), innovations.SkipLast(1)), slack);
        Assert.Equal(isAllFree, filter.Correction[Size - 1] != 0);
    }

    [Fact]
    public void A_power_of_the_transition_is_that_many_cycles()
    {
        var plant = new LinearPlant(seed: 1);
        var start = plant.DrawVector();
        double[] error = start.ToArray();

        plant.Transition.Power(11).Apply(error);

        Assert.Equal(0, (plant.F.Power(11) * start - Vector<double>.Build.DenseOfArray(error)).InfinityNorm(), 1e-12);
    }

    private static void AssertSame(Vector<double> estimate, Matrix<double> covariance, KalmanFilter filter)
    {
        Assert.All(Enumerable.Range(0, Size), i => Assert.Equal(estimate[i], filter.Correction[i], 1e-9));
        Assert.All(covariance.EnumerateIndexed(), entry => Assert.Equal(entry.Item3, filter[entry.Item1, entry.Item2], 1e-9));
    }
}
