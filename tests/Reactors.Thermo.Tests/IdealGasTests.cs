using CsCheck;

namespace Reactors.Thermo.Tests;

public class IdealGasTests
{
    private const double Step = 0.01;

    // A difference across the polynomials' join at 1000 K would measure the join.
    private static Gen<double> Temperature => Mixtures.Temperature.Where(t => Math.Abs(t - 1000) > 1);

    [Fact]
    public void Heat_capacity_is_the_slope_of_enthalpy() => Gen.Select(Mixtures.Full, Temperature).ForAll(300, state =>
    {
        var (gas, t) = state;
        Assert.Equal(gas.HeatCapacity(t), Slope(x => gas.Enthalpy(x), t), 1e-6);
    });

    [Fact]
    public void Entropy_follows_from_heat_capacity_and_from_Gibbs_energy() => Gen.Select(Gen.Enum<Species>(), Temperature).ForAll(300, state =>
    {
        var (species, t) = state;
        Assert.Equal(species.HeatCapacity(t), t * Slope(x => species.Entropy(x), t), 1e-6);
        Assert.Equal(species.Entropy(t), -Slope(x => species.GibbsEnergy(x), t), 1e-6);
    });

    [Fact]
    public void Enthalpy_gives_its_temperature_back() => Gen.Select(Mixtures.Full, Temperature).ForAll(300, state =>
    {
        var (gas, t) = state;
        Assert.Equal(t, gas.TemperatureAt(gas.Enthalpy(t)), 1e-6);
    });

    [Fact]
    public void The_shift_constant_obeys_van_t_Hoff() => Temperature.ForAll(300, t => Assert.Equal(
        ShiftReaction.Enthalpy(t), IdealGas.GasConstant * t * t * Slope(x => Math.Log(ShiftReaction.EquilibriumConstant(x)), t), 1e-3));

    [Fact]
    public void The_two_polynomials_of_each_species_meet() => Assert.All(Enum.GetValues<Species>(), species =>
    {
        Assert.Equal(species.HeatCapacity(1000), species.HeatCapacity(1000 + 1e-9), 1e-3);
        Assert.Equal(species.Enthalpy(1000), species.Enthalpy(1000 + 1e-9), 0.1);
        Assert.Equal(species.Entropy(1000), species.Entropy(1000 + 1e-9), 1e-3);
    });

    private static double Slope(Func<double, double> property, double t) => (property(t + Step) - property(t - Step)) / (2 * Step);
}
