using Reactors.Offline.Validation;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Offline.Tests.Validation;

// The targets stand here again, so that loosening one in the product does not loosen its test.
public class PublishedFigureTests
{
    [Fact]
    public void Partial_oxidation_ends_where_Groppis_does() => Assert.Collection(
        ThermoComparisons.PartialOxidation().Figures,
        temperature => Assert.Equal(1360.7, temperature.Ours, 5.0),
        reforming => Assert.Equal(0.690, reforming.Ours, 0.006),
        shift => Assert.Equal(-0.103, shift.Ours, 0.006));

    [Fact]
    public void The_Peng_Robinson_table_is_met() =>
        Assert.All(
            Named(ThermoComparisons.Supercritical(), "^Conversion", 12), figure => Assert.Equal(figure.Published, figure.Ours, 0.001));

    [Fact]
    public void The_shift_constant_is_JANAFs_from_400_to_1200_K() =>
        Assert.All(
            Named(ThermoComparisons.ShiftConstant(), "^K .*JANAF", 9), figure => Assert.Equal(1, figure.Ours / figure.Published, 0.006));

    [Fact]
    public void The_unchanged_preset_meets_Chinchens_pellets() =>
        Assert.InRange(
            Named(CatalystComparisons.SmallPellets(), "^k at", 15).Average(run => Math.Abs(run.Ours / run.Published - 1)), 0, 0.15);

    // The preset is slower than this powder by a factor of 1.3 to 1.7, which is 7 to 12 points of conversion.
    [Fact]
    public void The_unchanged_copper_preset_falls_short_of_Mendess_powder_by_what_the_manual_says() =>
        Assert.All(Named(CatalystComparisons.CopperPowder(), "^Conversion", 5), run => Assert.InRange(run.Difference, -12, -7));

    [Fact]
    public void The_IEAGHG_energy_balance_closes() =>
        Assert.Equal(412, Assert.Single(CatalystComparisons.EnergyBalance().Figures).Ours, 2.0);

    [Fact]
    public void The_laboratory_reactor_meets_its_fitted_rows_and_converts_more_with_more_steam()
    {
        var lab = new LabReactor(PlantSource.Read(Repository.PathOf("config", "lab-reactor.json")).Load().Train);

        var (rows, step) = (lab.SteadyRows(), lab.SteamStepResponse().Figures);

        Assert.All(Named(rows, "^Row [1-3], hotspot", 3), figure => Assert.Equal(figure.Published, figure.Ours, 8.0));
        Assert.All(Named(rows, "^Row [1-3], conversion", 3), figure => Assert.Equal(figure.Published, figure.Ours, 1.2));
        Assert.All(Named(rows, "^Row [4-8]", 10), figure => Assert.Null(figure.Tolerance));
        Assert.InRange(step[1].Ours, step[0].Ours + 1, 98.71);
    }

    [Theory]
    [InlineData(105.1)]
    [InlineData(94.9)]
    [InlineData(double.NaN)]
    public void A_figure_beyond_its_target_is_called_missed(double ours) =>
        Assert.Equal("±5: MISSED", new Figure("T", "K", 100, ours) { Tolerance = 5 }.Cells()[^1]);

    private static List<Figure> Named(Comparison comparison, string pattern, int count)
    {
        var figures = comparison.Figures.Where(figure => System.Text.RegularExpressions.Regex.IsMatch(figure.Name, pattern)).ToList();
        Assert.Equal(count, figures.Count);
        return figures;
    }
}
