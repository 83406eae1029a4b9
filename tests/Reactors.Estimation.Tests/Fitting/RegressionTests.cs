using MathNet.Numerics.Distributions;
using Reactors.Estimation.Fitting;
using Reactors.Model;

namespace Reactors.Estimation.Tests.Fitting;

public class RegressionTests
{
    [Fact]
    public void The_interval_of_a_mean_is_Students()
    {
        double[] data = [9, 10, 11, 12, 13];

        var mean = new Regression([new("mean", 0, Scale: 10)], p => [.. data.Select(y => p[0] - y)]).Fit().Parameters[0];

        Assert.Equal(11, mean.Value, 1e-3);
        Assert.Equal(2.776445 * Math.Sqrt(2.5 / 5), mean.High - mean.Value, 1e-4);
    }

    [Theory]
    [InlineData("squares", 0)]
    [InlineData("absolute", 0)]
    [InlineData("cauchy", 0)]
    [InlineData("squares", 0.8)]
    public void Intervals_hold_the_truth_about_nineteen_times_in_twenty(string loss, double correlation)
    {
        var random = new Random(1);
        int held = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            double noise = 0;
            double[] data = [.. Enumerable.Range(0, 200)
                .Select(i => 20 * Math.Exp(-0.01 * i) + (noise = correlation * noise + Normal.Sample(random, 0, 1)))];
            var regression =
                new Regression([new("size", 5), new("rate", 0.05)], p => [.. data.Select((y, i) => p[0] * Math.Exp(-p[1] * i) - y)])
                {
                    Loss = loss switch { "absolute" => Loss.Absolute, "cauchy" => Loss.Cauchy(1), _ => Loss.Squares },
                    IsTimeSeries = correlation > 0,
                };

            var rate = regression.Fit().Parameters[1];
            held += rate.Low < 0.01 && 0.01 < rate.High ? 1 : 0;
        }

        Assert.InRange(held, 87, 99);
    }

    [Fact]
    public void Factors_of_one_product_cannot_be_told_apart_and_the_rest_is_still_found()
    {
        var fit = new Regression(
            [new("a", 1), new("b", 1), new("offset", 0, Scale: 1), new("idle", 1)],
            p => [.. Enumerable.Range(0, 10).Select(x => p[0] * p[1] * x + p[2] - (6 * x + 2 + 0.01 * Math.Cos(2 * x)))]).Fit();

        Assert.Equal([false, false, true, false], fit.Parameters.Select(parameter => parameter.IsDetermined));
        Assert.Equal(2, fit.Values[2], 0.02);
        Assert.Collection(
            fit.Warnings,
            warning => Assert.Contains("cannot tell a and b apart", warning),
            warning => Assert.Contains("idle has no effect", warning));
    }

    [Fact]
    public void The_search_steps_back_from_where_the_model_fails()
    {
        var fit = new Regression([new("x", 1)], p => p[0] < 4.5 ? [p[0] - 3.9, p[0] - 4.1] : throw new ModelException("No answer.")).Fit();

        Assert.Equal(4, fit.Values[0], 1e-3);
    }

    [Fact]
    public void An_exact_fit_claims_no_interval()
    {
        var fit = new Regression([new("x", 1)], p => [p[0] - 2]).Fit();

        Assert.False(fit.Parameters[0].IsDetermined);
        Assert.Contains("no more data than parameters", Assert.Single(fit.Warnings));
    }
}
