using MathNet.Numerics.RootFinding;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Offline.Plotting;
using Reactors.Thermo;
using static System.FormattableString;
using static Reactors.Thermo.Species;

namespace Reactors.Offline.Validation;

/// <summary>Beds of the presets against laboratory tests and a plant design.</summary>
internal static class CatalystComparisons
{
    private const double Celsius = 273.15;

    // Enough to hold the gas within a hundredth of a kelvin of the wall.
    private static readonly WallSpec Isothermal = new(1e6, null);

    // Chinchen et al., Appl. Catal. 12 (1984) 69: °C, bar, and the first-order constant in 1/s.
    private static readonly (int Temperature, int Pressure, double Constant)[] Chinchen =
    [
        (310, 16, 0.019), (310, 21, 0.018), (310, 31, 0.017), (330, 21, 0.046), (330, 31, 0.043),
        (350, 16, 0.103), (350, 21, 0.114), (350, 31, 0.092), (370, 21, 0.216), (370, 31, 0.190),
        (400, 16, 0.461), (400, 31, 0.404), (425, 31, 0.586), (450, 16, 1.200), (450, 31, 0.918),
    ];

    // Mendes et al. (2010): W/F_CO in g h/mol, and the conversion in %.
    private static readonly (double Contact, double Conversion)[] Mendes =
        [(8.448, 21.40), (10.64, 25.37), (12.725, 30.90), (25.81, 43.11), (35.78, 54.49)];

    public static Comparison SmallPellets()
    {
        Figure[] runs =
        [
            .. Chinchen.Select(run => new Figure(
                $"k at {run.Temperature} °C, {run.Pressure} bar", "1/s",
                run.Constant, FirstOrderConstant(run.Temperature, run.Pressure))
            {
                IsRelative = true,
                Format = "F3",
            }),
        ];
        return new(
            "Commercial pellets",
            "Chinchen et al., Appl. Catal. 12 (1984) 69, read in others' transcription: 350 mL of 5.4 × 3.6 mm pellets, isothermal, "
            + "with 5 % CO, 5 % CO2, 40 % H2 and 50 % steam. k = S ln(1/(1 - X/X_eq)), where S is the space velocity at the bed's "
            + "conditions. Ours is a bed of the unchanged fe-cr preset, in a tube that we assume to be 50 mm wide. This is not an "
            + "independent test: the preset's pressure exponent and tortuosity were fitted to these runs.",
            [.. runs, new("Mean error", "%", 0, runs.Average(run => Math.Abs(run.Difference))) { Tolerance = 15 }])
        {
            Plots = PelletPlot(),
        };
    }

    public static Comparison CopperPowder()
    {
        double[] needed =
        [
            .. Mendes.Select(run =>
                Brent.FindRoot(activity => PowderConversion(run.Contact, activity) - run.Conversion, 0.1, 10, accuracy: 1e-4)),
        ];
        return new(
            "Copper-zinc powder",
            "Mendes et al. (2010), read in others' transcription: a Cu-Zn powder at 180 °C and 1.2 bar, isothermal, with 4.70 % CO, "
            + "34.78 % steam, 28.70 % H2, 10.16 % CO2 and nitrogen. W/F is the catalyst's mass over the flow of CO. Ours is the "
            + "unchanged cu-zno preset, as grains that we assume to be 0.2 mm across. Nothing is fitted: the preset's law is of another "
            + "laboratory and another charge. It converts too little, and would meet each run with an activity between "
            + Invariant($"{needed.Min():F1} and {needed.Max():F1}. A running bed usually has far less: about 0.2 matches an industrial ")
            + "bed of the size that Rase's correlation gives. Copper sinters in its first months, and the preset's rise with pressure "
            + "is only assumed. So start a plant's bed at 0.2 to 0.5, and let its own measurements decide.",
            [
                .. Mendes.Select(run => new Figure(
                    Invariant($"Conversion at W/F = {run.Contact:F1} g h/mol"), "%", run.Conversion, PowderConversion(run.Contact, 1))),
            ]);
    }

    public static Comparison EnergyBalance()
    {
        const double OutletCO = 0.0366;
        var feed = new FeedSpec
        {
            Temperature = Celsius + 320,
            Pressure = 2.8e6,
            Flow = 8370.3 / 3.6,
            Composition = new((H2, 0.5171), (H2O, 0.2927), (CO, 0.1156), (CO2, 0.0492), (CH4, 0.0238), (N2, 0.0016)),
        };
        var bed = new BedSpec { Name = "HTS", Diameter = 5, Length = 5, PelletRadius = 3e-3, Catalyst = Catalyst.FeCr };
        double activity = Brent.FindRoot(
            trial => Outlet(feed, bed with { Activity = trial }).Composition[CO] - OutletCO, 0.1, 10, accuracy: 1e-5);
        var outlet = Outlet(feed, bed with { Activity = activity });
        return new(
            "An industrial energy balance",
            "The high-temperature shift of IEAGHG report 2017-02, read in others' transcription: 8370.3 kmol/h at 320 °C and 2.80 MPa, "
            + "whose CO falls from 11.56 to 3.66 %. The report gives no bed size, so we take an adiabatic bed and set its activity to "
            + "reach that CO. The outlet temperature then tests the energy balance, and says nothing of the rate.",
            [new("Outlet temperature", "°C", 412, outlet.Temperature - Celsius) { Tolerance = 2 }]);
    }

    private static double FirstOrderConstant(double celsius, double bar)
    {
        const double Volume = 350e-6;
        const double BulkDensity = 1300;
        const double Diameter = 0.05;
        var feed = new FeedSpec
        {
            Temperature = Celsius + celsius,
            Pressure = 1e5 * bar,
            Flow = 0.0399,
            Composition = new((CO, 0.05), (CO2, 0.05), (H2, 0.4), (H2O, 0.5)),
        };
        var bed = new BedSpec
        {
            Name = "Tube",
            Diameter = Diameter,
            Length = Volume / (Math.PI / 4 * Diameter * Diameter),
            VoidFraction = 1 - BulkDensity / Catalyst.FeCr.Density,
            PelletRadius = BedSpec.EquivalentRadius(5.4e-3, 3.6e-3),
            Catalyst = Catalyst.FeCr,
            Wall = Isothermal,
        };
        var limit = new Equilibrium([CO, H2O, CO2, H2])
            .AtTemperature(feed.Composition, feed.Temperature, feed.Pressure).Composition;
        double approach = (feed.Composition[CO] - Outlet(feed, bed).Composition[CO]) / (feed.Composition[CO] - limit[CO]);
        double spaceVelocity = feed.Flow * IdealGas.GasConstant * feed.Temperature / (feed.Pressure * Volume);
        return -spaceVelocity * Math.Log(1 - approach);
    }

    // %, at a contact time W/F_CO in g h/mol.
    private static double PowderConversion(double contact, double activity)
    {
        var bed = new BedSpec
        {
            Name = "Tube",
            Diameter = 0.01,
            Length = 0.005,
            PelletRadius = 0.1e-3,
            Catalyst = Catalyst.CuZnO,
            Activity = activity,
            Wall = Isothermal,
        };
        double grams = 1000 * Math.PI / 4 * bed.Diameter * bed.Diameter * bed.Length * (1 - bed.VoidFraction) * bed.Catalyst.Density;
        Composition gas = new((CO, 0.0470), (H2O, 0.3478), (H2, 0.2870), (CO2, 0.1016), (N2, 0.2166));
        double flow = grams / contact / 3600 / gas[CO];
        var feed = new FeedSpec { Temperature = Celsius + 180, Pressure = 1.2e5, Flow = flow, Composition = gas };
        return 100 * (1 - Outlet(feed, bed).Composition[CO] / gas[CO]);
    }

    private static GasStream Outlet(FeedSpec feed, BedSpec bed)
    {
        var train = new Train(new(feed, [bed]));
        train.Settle();
        return train.Streams[^1];
    }

    private static IEnumerable<(string, LinePlot)> PelletPlot()
    {
        double[] temperatures = [.. Enumerable.Range(0, 8).Select(i => 310.0 + 20 * i)];
        yield return ("small-pellets", new(
            "The fe-cr preset (lines) and Chinchen's pellets (circles)",
            new("Temperature [°C]"),
            new("k [1/s]") { IsLogarithmic = true },
            [
                .. Chinchen.GroupBy(run => run.Pressure).SelectMany((runs, i) => new Series[]
                {
                    new($"{runs.Key} bar", [.. temperatures.Select(t => (t, FirstOrderConstant(t, runs.Key)))]) { Colour = i },
                    new("", [.. runs.Select(run => ((double)run.Temperature, run.Constant))], SeriesStyle.Markers) { Colour = i },
                }),
            ]));
    }
}
