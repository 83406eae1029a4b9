namespace Reactors.Thermo.Tests;

// The expected values are the check values of IAPWS-IF97, and the steam tables.
public class WaterTests
{
    [Theory]
    [InlineData(300, 3536.58941)]
    [InlineData(500, 2.63889776e6)]
    [InlineData(600, 12.3443146e6)]
    public void Saturation_pressure_is_that_of_IF97(double temperature, double pressure) =>
        Assert.Equal(pressure, Water.SaturationPressure(temperature), 1e-8 * pressure);

    [Theory]
    [InlineData(0.1e6, 372.755919)]
    [InlineData(1e6, 453.035632)]
    [InlineData(10e6, 584.149488)]
    [InlineData(0, Water.FreezingPoint)]
    [InlineData(40e6, Water.CriticalTemperature)]
    public void Dew_point_is_that_of_IF97_and_holds_beyond_the_line(double pressure, double temperature) =>
        Assert.Equal(temperature, Water.DewPoint(pressure), 1e-5);

    [Theory]
    [InlineData(373.15, 419.17)]
    [InlineData(473.15, 852.27)]
    [InlineData(573.15, 1345.0)]
    public void Liquid_enthalpy_is_that_of_the_steam_tables(double temperature, double kilojoulesPerKilogram) => Assert.Equal(
        kilojoulesPerKilogram,
        (Water.LiquidEnthalpy(temperature) - Water.LiquidEnthalpy(273.16)) / Species.H2O.MolarMass() / 1000,
        0.3);

    [Fact]
    public void Latent_heat_at_room_temperature_is_that_of_JANAF() => Assert.Equal(44_004, Water.LatentHeat(298.15), 5.0);
}
