using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Offline.Plotting;
using Reactors.Plant.Description;
using Reactors.Thermo;
using static Reactors.Plant.Measures.Figures;

namespace Reactors.Offline.Reports;

/// <summary>The page of a steady state: the profiles along each bed.</summary>
internal static class ProfileReport
{
    private static readonly Species[] Reactants = [Species.CO, Species.H2O, Species.CO2, Species.H2];

    /// <param name="tables">The figures, as the terminal shows them.</param>
    public static void WriteHtml(TextWriter html, PlantSpec plant, Train train, string tables)
    {
        var units = new DisplayUnits(plant);
        var page = new ReportPage(html);
        page.Begin($"{plant.Name}: steady state", $"The beds convert {Percent(train["Plant.Conversion"])} of the CO.");
        page.Warnings(train.Warnings());
        foreach (var bed in train.Beds)
        {
            page.Plots(bed.Name, Plots(bed.Profile(), units));
        }

        page.Listing("Figures", tables);
        page.End();
    }

    private static LinePlot[] Plots(BedProfile profile, DisplayUnits units)
    {
        var depth = units.Of(Quantity.Length);
        return
        [
            Plot(
                "Temperature",
                Quantity.Temperature,
                ("Gas", point => point.Temperature),
                ("Catalyst, hottest shell", point => point.CatalystTemperature)),
            Plot("CO in the dry gas", Quantity.Fraction, ("", point => point.Composition.Dry()[Species.CO])),
            Plot("Wet gas", Quantity.Fraction, Array.ConvertAll(Reactants, Share)),
            Plot(units.Of(Quantity.Pressure).Offset == 0 ? "Absolute pressure" : "Gauge pressure",
                Quantity.Pressure, ("", point => point.Pressure)),
        ];

        static (string, Func<ProfilePoint, double>) Share(Species species) => ($"{species}", point => point.Composition[species]);

        LinePlot Plot(string title, Quantity quantity, params (string Name, Func<ProfilePoint, double> Value)[] curves) => new(
            title,
            Axis.Of("Depth", depth.Symbol) with { Includes = 0 },
            new(units.Of(quantity).Symbol),
            [.. curves.Select(curve => new Series(curve.Name, Along(quantity, curve.Value)))]);

        (double, double)[] Along(Quantity quantity, Func<ProfilePoint, double> value) =>
            [.. profile.Points.Select(point => (depth.FromSi(point.Depth), units.Of(quantity).FromSi(value(point))))];
    }
}
