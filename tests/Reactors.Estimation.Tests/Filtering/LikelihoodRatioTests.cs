using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using static Reactors.Estimation.Tests.Filtering.LinearPlant;

namespace Reactors.Estimation.Tests.Filtering;

/// <summary>The test for events, which runs beside one filter, against a second filter that knows of the event.</summary>
public sealed class LikelihoodRatioTests
{
    private const double R = Noise * Noise;
    private const int Onset = 16, Cause = 4;

    // No tail, so that the size has one normal prior.
    private static readonly FaultPrior Step = new(FaultKind.Instrument, Size: 2, LogFrequency: 0, Tail: 0);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Its_odds_and_its_correction_are_those_of_filtering_again_with_the_step(int seed)
    {
        var plant = new LinearPlant(seed);
        var (unaware, aware) = (plant.NewFilter(), plant.NewFilter());
        var hypothesis = new Hypothesis(Cause, Step, isRamp: false, Size);
        var truth = plant.DrawStart();
        double logRatio = 0;

        for (int cycle = 0; cycle < Onset + 6; cycle++)
        {
            if (cycle == Onset)
            {
                truth[Cause] += 1.5;
                aware[Cause, Cause] += Step.Size * Step.Size;
                hypothesis.Grow(Timing.Cycle);
            }

            var h = plant.DrawVector();
            double reading = h * truth + Noise * plant.Draw();
            var innovation = unaware.Update(h.ToArray(), reading, R);
            hypothesis.Update(h.ToArray(), unaware.Gain, innovation);
            logRatio += LogDensity(aware.Update(h.ToArray(), reading, R)) - LogDensity(innovation);

            unaware.Propagate(plant.Transition);
            aware.Propagate(plant.Transition);
            plant.Transition.Apply(hypothesis.Error);
            truth = plant.F * truth;
        }

        hypothesis.Weigh(dilution: 1);
        unaware.AddVariance(hypothesis.Error, hypothesis.Variance);
        Assert.Equal(logRatio, hypothesis.LogOdds, 1e-8);
        for (int i = 0; i < Size; i++)
        {
            Assert.Equal(aware.Correction[i], unaware.Correction[i] + hypothesis.Size * hypothesis.Error[i], 1e-9);
            Assert.All(Enumerable.Range(0, Size), j => Assert.Equal(aware[i, j], unaware[i, j], 1e-9));
        }
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(4, -2)]
    [InlineData(5, 2)]
    [InlineData(5, 0)]
    public void It_finds_which_unknown_has_stepped_and_how_far_and_nothing_where_none_has(int cause, double size)
    {
        var plant = new LinearPlant(seed: 11);
        var filter = plant.NewFilter();
        var test = new LikelihoodRatioTest([.. plant.Priors.Select((prior, i) => new Unknown(prior) { Fault = i < Moving ? null : Step })]);
        var truth = plant.DrawStart();

        for (int cycle = 0; cycle < 4 * Onset + 12; cycle++)
        {
            truth[cause] += cycle == 4 * Onset ? size : 0;
            test.BeginCycle(Timing.Cycle);
            var h = plant.DrawVector();
            var innovation = filter.Update(h.ToArray(), h * truth + Noise * plant.Draw(), R);
            test.Update(h.ToArray(), filter.Gain, innovation);
            filter.Propagate(plant.Transition);
            test.Propagate(plant.Transition);
            truth = plant.F * truth;
        }

        var best = test.Weigh().Where(fault => fault.LogOdds > Thresholds.Evident).MaxBy(fault => fault.LogOdds);
        Assert.Equal(size == 0 ? null : cause, best?.Cause);
        Assert.Equal(size, best?.Change ?? 0, 0.3);
    }

    private static double LogDensity(Innovation innovation) => -(Math.Log(innovation.Variance) + Math.Pow(innovation.Normalised, 2)) / 2;
}
