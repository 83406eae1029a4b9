using MathNet.Numerics.LinearAlgebra;
using Reactors.Estimation.Linear;
using Complex = System.Numerics.Complex;

namespace Reactors.Estimation.Tests.Linear;

/// <summary>Responses whose transfer functions are known.</summary>
public sealed class LinearTests
{
    private static readonly double[] Times = GradedTimes.Until(4000);

    [Fact]
    public void A_system_of_three_states_comes_back_with_its_poles_gains_and_feedthrough()
    {
        var tests = Tested(
            [t => 2 * Lag(t, 200), t => 0.5 + 0.5 * Lag(t, 3)],
            [t => 1e5 * (3 * Lag(t, 200) - 2 * Lag(t, 20)), t => 0]);

        var system = new Realisation(tests).OfOrder(3).System;

        double[] timeConstants = [.. system.A.Evd().EigenValues.Select(pole => -1 / pole.Real).Order()];
        Assert.Equal([3, 20, 200], timeConstants, (expected, actual) => Math.Abs(actual / expected - 1) < 0.005);
        var gains = system.D - system.C * system.A.Solve(system.B);
        Assert.Equal(2, gains[0, 0], 1e-6);
        Assert.Equal(1, gains[0, 1], 1e-6);
        Assert.Equal(1e5, gains[1, 0], 0.1);
        Assert.Equal([0, 0, 0.5, 0], system.D.ToColumnMajorArray());
    }

    [Fact]
    public void The_order_is_no_higher_than_the_responses_need()
    {
        var model = new Realisation(Tested([t => 3 * Lag(t, 200) - 2 * Lag(t, 20)])).Within(0.01);

        Assert.Equal(2, model.System.Order);
        Assert.InRange(model.Error, 0, 1e-3);
    }

    [Fact]
    public void A_dead_time_gives_a_stable_model_at_every_order_and_an_error_that_is_true()
    {
        static double Delayed(double time) => Lag(time - 300, 100);
        var realisation = new Realisation(Tested([Delayed]));

        foreach (var model in Enumerable.Range(1, 12).Select(realisation.OfOrder))
        {
            var (a, b, c, _) = model.System;
            var eigen = a.ToComplex().Evd();
            Assert.All(eigen.EigenValues, pole => Assert.True(pole.Real < 0));
            var residues = (c.ToComplex() * eigen.EigenVectors).Row(0).PointwiseMultiply(eigen.EigenVectors.Solve(b.ToComplex()).Column(0));
            double worst = Times.Max(time => Math.Abs(Delayed(time)
                - eigen.EigenValues.Zip(residues, (pole, residue) => (residue * (Complex.Exp(pole * time) - 1) / pole).Real).Sum()));
            Assert.Equal(worst, model.Error, 1e-6);
        }
    }

    [Theory]
    [InlineData(120, 45)]
    [InlineData(5, 0)]
    [InlineData(30, 600)]
    public void A_lag_with_dead_time_is_recognised(double timeConstant, double deadTime)
    {
        var fit = FirstOrderFit.Of(Times, Response(t => -4 * Lag(t - deadTime, timeConstant)))!;

        Assert.Equal(-4, fit.Gain, 1e-6);
        Assert.Equal(timeConstant, fit.TimeConstant, 0.02 * timeConstant);
        Assert.Equal(deadTime, fit.DeadTime, 0.02 * deadTime);
        Assert.InRange(fit.Error, 0, 0.01);
        Assert.Null(fit.Inverse);
    }

    [Fact]
    public void An_inverse_response_is_reported_with_its_depth_and_time()
    {
        // 1 - 3 exp(-t/100) + 2 exp(-t/50) is lowest, at -1/8, where exp(-t/100) = 3/4.
        var (share, time) = FirstOrderFit.Of(Times, Response(t => 3 * Lag(t, 100) - 2 * Lag(t, 50)))!.Inverse!.Value;

        Assert.Equal(0.125, share, 1e-4);
        Assert.Equal(100 * Math.Log(4.0 / 3), time, 0.5);
    }

    [Fact]
    public void A_passing_response_has_no_first_order_model() =>
        Assert.Null(FirstOrderFit.Of(Times, Response(t => Lag(t, 10) - Lag(t, 100))));

    [Fact]
    public void The_relative_gain_is_that_of_the_textbook_formula_and_absent_for_dependent_gains()
    {
        var relative = Linearisation.RelativeGainArray(Matrix<double>.Build.DenseOfRowArrays([12.8, -18.9], [6.6, -19.4]))!;

        double lambda = 1 / (1 - 18.9 * 6.6 / (12.8 * 19.4));
        Assert.Equal([lambda, 1 - lambda, 1 - lambda, lambda], relative.ToRowMajorArray(), (x, y) => Math.Abs(x - y) < 1e-9);
        Assert.Null(Linearisation.RelativeGainArray(Matrix<double>.Build.DenseOfRowArrays([1, 2], [2, 4.000001])));
    }

    private static double Lag(double time, double timeConstant) => time > 0 ? 1 - Math.Exp(-time / timeConstant) : 0;

    private static StepResponse Response(Func<double, double> step)
    {
        double[] values = [.. Times.Select(step)];
        return new(values, step(1e9), values.Max(Math.Abs) is > 0 and var size ? size : 1e4, 0);
    }

    private static StepTests Tested(params Func<double, double>[][] rows) =>
        new(Times, [.. rows[0].Select(_ => 1.0)], [.. rows.Select(row => row.Select(Response).ToArray())]);
}
