using Reactors.Model;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Tests.Measures;

public class DimensionTests
{
    [Theory]
    [InlineData(Quantity.Temperature, "350 °C", 623.15)]
    [InlineData(Quantity.Temperature, "662degF", 623.15)]
    [InlineData(Quantity.Temperature, "−40 deg C", 233.15)]
    [InlineData(Quantity.TemperatureDifference, "9 °F", 5)]
    [InlineData(Quantity.Pressure, "27 barg", 2_801_325)]
    [InlineData(Quantity.Pressure, "27 bar(g)", 2_801_325)]
    [InlineData(Quantity.Pressure, "27 BARA", 2_700_000)]
    [InlineData(Quantity.Pressure, "100 psig", 790_800.73)]
    [InlineData(Quantity.Pressure, "100 psia", 689_475.73)]
    [InlineData(Quantity.Pressure, "2.8 Mpa", 2_800_000)]
    [InlineData(Quantity.Pressure, "10 kg/cm²g", 1_081_990)]
    [InlineData(Quantity.PressureDifference, "100 mmH2O", 980.665)]
    [InlineData(Quantity.Flow, "22.41397 Nm³/h", 1 / 3.6)]
    [InlineData(Quantity.Flow, "22.41397 NM3/HR", 1 / 3.6)]
    [InlineData(Quantity.Flow, "1 MMSCFD", 13.83434)]
    [InlineData(Quantity.Flow, "3600 lbmol/h", 453.59237)]
    [InlineData(Quantity.Flow, "3.6 t/h", 50)]
    [InlineData(Quantity.Flow, "3600 lb/h", 22.6796185)]
    [InlineData(Quantity.Fraction, "16.3 mol%", 0.163)]
    [InlineData(Quantity.Fraction, "50 ppm", 5e-5)]
    [InlineData(Quantity.Length, "2 µm", 2e-6)]
    [InlineData(Quantity.Length, "10 ft", 3.048)]
    [InlineData(Quantity.Time, "5 min", 300)]
    [InlineData(Quantity.Power, "1 MMBtu/h", 293_071.07)]
    [InlineData(Quantity.ThermalConductance, "2 kW/°C", 2000)]
    public void A_plant_unit_gives_its_SI_value(Quantity quantity, string text, double si) =>
        Assert.Equal(si, Dimension.Of(quantity).Parse(text, "x", molarMass: 0.02), 1e-6 * si);

    [Theory]
    [InlineData("1 W/(m2 K)", 1)]
    [InlineData("1 W/m²K", 1)]
    [InlineData("1 W·m⁻²·K⁻¹", 1)]
    [InlineData("1 kW/m^2/K", 1000)]
    [InlineData("1 Btu/(h ft2 °F)", 5.678263)]
    [InlineData("1 kcal/(m2 h degC)", 1.163)]
    public void A_compound_unit_may_be_spelt_in_many_ways(string text, double si) =>
        Assert.Equal(si, Dimension.HeatTransfer.Parse(text, "x"), 1e-6 * si);

    [Theory]
    [InlineData(Quantity.Temperature, "350", "needs its unit")]
    [InlineData(Quantity.Temperature, "350 bar", "degC")]
    [InlineData(Quantity.Temperature, "1e999 K", "a number")]
    [InlineData(Quantity.Length, "4,5 m", "decimal point")]
    [InlineData(Quantity.Flow, "100 m3/h", "Nm3/h")]
    [InlineData(Quantity.Flow, "100 kg/h", "molar flow")]
    [InlineData(Quantity.PressureDifference, "1 barg", "mbar")]
    [InlineData(Quantity.Fraction, "5 wt%", "ppm")]
    public void A_wrong_value_is_told_what_would_be_right(Quantity quantity, string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<BadInputException>(() => Dimension.Of(quantity).Parse(text, "x")).Message);

    [Fact]
    public void Every_quantity_reads_its_own_SI_and_display_units() =>
        Assert.All(Enum.GetValues<Quantity>().Select(Dimension.Of), dimension =>
    {
        Assert.Equal(dimension.Si, dimension.Unit(dimension.Si.Symbol));
        Assert.Equal(dimension.Display, dimension.Unit(dimension.Display.Symbol));
    });
}
