using Reactors.Model.Kinetics;
using Reactors.Model.Simd;
using Reactors.Thermo;
using Lanes = System.Numerics.Vector<double>;

namespace Reactors.Model.Tests.Beds;

public class ShellRateTests
{
    // Without CO2 nothing reacts backwards, so the van 't Hoff line has no part in the answer.
    private static readonly Composition Gas = new((Species.CO, 0.1), (Species.H2O, 0.4), (Species.H2, 0.5));

    /// <summary>Shells within a few kelvin share their rate constants, and those farther apart do not.</summary>
    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 7)]
    [InlineData(false, 80)]
    [InlineData(true, 5)]
    [InlineData(true, 80)]
    public void A_shell_reacts_at_its_own_temperature(bool isCopper, double spread)
    {
        var law = (isCopper ? Catalyst.CuZnO : Catalyst.FeCr).Kinetics;
        double[] kelvins = [law.ReferenceTemperature - spread, law.ReferenceTemperature, law.ReferenceTemperature + spread];
        Shell[] shells = [.. kelvins.Select(kelvin => new Shell { Pores = new FieldPoint(Gas, kelvin).Spread() })];
        var rates = new Lanes[shells.Length];

        law.FindConditions(new(kelvins[1]), new(20e5), Lanes.One, Lanes.Zero, out var conditions);
        law.React(conditions, shells, shells, 0, rates);

        Assert.All(kelvins.Zip(rates), shell => Assert.Equal(1, shell.Second[0] / law.SteadyRate(Gas, shell.First, 20e5), 3e-9));
    }
}
