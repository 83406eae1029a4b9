using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Offline.Plotting;
using Reactors.Thermo;
using static Reactors.Offline.Reports.Figures;

namespace Reactors.Offline.Reports;

/// <summary>The page of a steady state: the profiles along each bed.</summary>
internal static class ProfileReport
{
    private static readonly Species[] Reactants = [Species.CO, Species.H2O, Species.CO2, Species.H2];

    /// <param name="tables">The figures, as the terminal shows them.</param>
    public static void WriteHtml(TextWriter html, string plant, Train train, string tables)
    {
        var page = new ReportPage(html);
        page.Begin($"{plant}: steady state", $"The beds convert {Percent(train["Plant.Conversion"])} of the CO.");
        page.Warnings(train.Warnings());
        foreach (var bed in train.Beds)
        {
            page.Plots(bed.Name, Plots(bed.Profile()));
        }

        page.Listing("Figures", tables);
        page.End();
    }

    private static LinePlot[] Plots(BedProfile profile)
    {
        return
        [
            Plot(
                "Temperature",
                Quantity.Temperature,
                ("Gas", point => point.Temperature),
                ("Catalyst, hottest shell", point => point.CatalystTemperature)),
            Plot("CO in the dry gas", Quantity.Fraction, ("", point => point.Composition.Dry()[Species.CO])),
            Plot("Wet gas", Quantity.Fraction, Array.ConvertAll(Reactants, Share)),
            Plot("Absolute pressure", Quantity.Pressure, ("", point => point.Pressure)),
        ];

        static (string, Func<ProfilePoint, double>) Share(Species species) => ($"{species}", point => point.Composition[species]);

        LinePlot Plot(string title, Quantity quantity, params (string Name, Func<ProfilePoint, double> Value)[] curves) => new(
            title,
            new("Depth [m]") { Includes = 0 },
            new(UnitOf(quantity).Label),
            [.. curves.Select(curve => new Series(curve.Name, Along(quantity, curve.Value)))]);

        (double, double)[] Along(Quantity quantity, Func<ProfilePoint, double> value) =>
            [.. profile.Points.Select(point => (point.Depth, UnitOf(quantity).FromSi(value(point))))];
    }
}
