using MathNet.Numerics.Distributions;
using Reactors.Estimation.Fitting;
using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Estimation.Tests.Fitting;

public class KineticsFitTests
{
    private static readonly double[] Temperatures = [633, 654, 677];
    private static readonly SurfaceLaw Preset = (SurfaceLaw)Catalyst.FeCr.Kinetics;
    private static readonly SurfaceLaw Truth =
        Preset with { Adsorption = new(9, 40e3), Desorption = new(1.5, 95e3), Reaction = new(4, 80e3) };

    [Fact]
    public void Exact_rates_give_the_constants_at_each_temperature_and_then_their_lines()
    {
        var isotherms = KineticsFit.Isotherms(Preset, Rates(new(1), noise: 0));
        var law = KineticsFit.ThroughIsotherms(Preset, isotherms);

        Assert.Equal(Temperatures, isotherms.Select(isotherm => isotherm.Temperature));
        Assert.Equal(4 * 9 / 1.5 / 14.92, isotherms[1].ReverseReaction, 0.005);
        Assert.All(Constants(Truth).Zip(Constants(law)), pair => Assert.Equal(1, pair.Second / pair.First, 2e-3));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_intervals_from_noisy_rates_hold_the_truth_about_nineteen_times_in_twenty(bool byIsotherms)
    {
        var random = new Random(2);
        double[] truth = Constants(Truth);

        int held = Enumerable.Range(0, 25).Sum(_ =>
        {
            var rates = Rates(random, noise: 0.05);
            var guess = byIsotherms
                ? KineticsFit.ThroughIsotherms(Preset, KineticsFit.Isotherms(Preset, rates))
                : KineticsFit.Pooled(Preset, rates);
            FitParameter[] start =
                [.. Constants(guess).Select((value, i) => new FitParameter($"{i}", value, i < 3 ? null : 50e3))];
            return KineticsFit.Fit(start, Law, rates)
                .Parameters.Where((fitted, i) => fitted.Low < truth[i] && truth[i] < fitted.High).Count();
        });

        Assert.InRange(held, 133, 149);
    }

    private static double[] Constants(SurfaceLaw law) =>
    [
        law.Adsorption.Value, law.Desorption.Value, law.Reaction.Value,
        law.Adsorption.ActivationEnergy, law.Desorption.ActivationEnergy, law.Reaction.ActivationEnergy,
    ];

    private static SurfaceLaw Law(double[] k) =>
        Preset with { Adsorption = new(k[0], k[3]), Desorption = new(k[1], k[4]), Reaction = new(k[2], k[5]) };

    // Equation (14) of the paper, written out so that the model's own law is checked too.
    private static List<MeasuredRate> Rates(Random random, double noise) =>
    [
        .. Enumerable.Range(0, 60).Select(i =>
        {
            double t = Temperatures[i % 3];
            var x = new Composition(
                (CO, Between(0.03, 0.4)), (H2O, Between(0.05, 0.45)), (CO2, Between(0, 0.05)), (H2, Between(0, 0.1)));
            var (ads, des, rd, equilibrium) =
                (At(Truth.Adsorption), At(Truth.Desorption), At(Truth.Reaction), ShiftReaction.EquilibriumConstant(t));
            double rate = rd * ads / des * (x[CO] * x[H2O] - x[H2] * x[CO2] / equilibrium)
                / (1 + ads / des * x[H2O] + rd / des * x[CO] + rd * ads / (des * des * equilibrium) * x[H2] * x[CO2]);
            return new MeasuredRate(t, Truth.ReferencePressure, x, rate * (1 + noise * Normal.Sample(random, 0, 1)));

            double At(Arrhenius k) =>
                k.Value * Math.Exp(-k.ActivationEnergy / IdealGas.GasConstant * (1 / t - 1 / Truth.ReferenceTemperature));
            double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        }),
    ];
}
