using MathNet.Numerics.RootFinding;
using Reactors.Model;
using Reactors.Model.Units;
using Reactors.Offline.Plotting;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Offline.Validation;

/// <summary>The comparisons that rest on thermodynamics alone, and so on nothing fitted.</summary>
internal static class ThermoComparisons
{
    private const double SupercriticalPressure = 28e6;

    // Derived from the NIST-JANAF tables: K, the shift constant, and ΔH in kJ/mol.
    private static readonly (int Temperature, double Constant, double Enthalpy)[] Janaf =
    [
        (400, 1552.2, -40.635), (500, 137.68, -39.837), (600, 28.371, -38.895), (700, 9.4434, -37.882), (800, 4.2301, -36.84),
        (900, 2.305, -35.802), (1000, 1.4381, -34.783), (1100, 0.98837, -33.792), (1200, 0.72956, -32.836),
    ];

    private static readonly (int Temperature, double Constant)[] Bittanti = [(633, 18.07), (654, 14.29), (677, 11.22)];

    private static readonly int[] SupercriticalTemperatures = [700, 800, 1000, 1400];

    private static readonly SupercriticalCase[] SupercriticalCases =
    [
        new(1, IsReal: true, [0.7383, 0.6600, 0.5383, 0.4027]),
        new(1, IsReal: false, [0.7542, 0.6726, 0.5451, 0.4043]),
        new(2, IsReal: true, [0.8998, 0.8338, 0.7082, 0.5461]),
    ];

    public static Comparison ShiftConstant() => new(
        "The shift constant",
        "Ours comes from the NASA polynomials of GRI-Mech 3.0, and the NIST-JANAF tables are an independent check. "
        + "Bittanti et al. take their three constants from a textbook. We differ from those by over 4 %, and keep ours because "
        + "JANAF confirms them on either side.",
        [
            .. Janaf.Select(row => Constant("JANAF", row.Temperature, row.Constant) with { Tolerance = 0.6 }),
            .. Janaf.Where(row => row.Temperature % 400 == 0).Select(row => new Figure(
                $"ΔH at {row.Temperature} K, JANAF", "kJ/mol", row.Enthalpy,
                ShiftReaction.Enthalpy(row.Temperature) / 1000) { Format = "F2" }),
            .. Bittanti.Select(row => Constant("Bittanti", row.Temperature, row.Constant)),
        ])
    {
        Plots = ShiftConstantPlot(),
    };

    public static Comparison Supercritical()
    {
        double turn = Brent.FindRoot(temperature => Math.Log(ShiftReaction.EquilibriumConstant(temperature)), 600, 1400);
        double ratio = ShiftReaction.EquilibriumConstant(600) / ShiftReaction.EquilibriumConstant(1400);
        return new(
            "Equilibrium at 28 MPa",
            "Demirel and Azcan minimise Gibbs energy with Peng-Robinson fugacities. They give curves and only the first two, round, "
            + "figures. The conversions are therefore not theirs: they come from an independent calculation of their case with our "
            + "species data and k_ij = 0, and check the solver, not the equation of state. We depart from the paper in three places. "
            + "Its equation (3) should hold the steam fed; its (7) is garbled, so we use the standard fugacity coefficient; and its "
            + "acentric factor for CO2, 0.420, should be 0.224.",
            [
                new("ΔG changes sign", "K", 1100, turn) { Format = "F0" },
                new("K(600 K)/K(1400 K)", "", 60, ratio) { Format = "F0" },
                .. SupercriticalCases.SelectMany(mixture => SupercriticalTemperatures.Zip(mixture.Conversions, (temperature, published) =>
                    new Figure($"Conversion at {temperature} K, {mixture.Name}", "", published, mixture.Conversion(temperature))
                    {
                        Format = "F4",
                        Tolerance = 0.001,
                    })),
            ])
        {
            Plots = SupercriticalPlots(),
        };
    }

    public static Comparison PartialOxidation()
    {
        const double Oxygen = 0.6;
        var methane = new FeedSpec
        {
            Temperature = 773.15,
            Pressure = 30 * IdealGas.StandardPressure,
            Flow = 1,
            Composition = Composition.Pure(CH4),
        };
        var train = new Train(new(methane, [new PartialOxidationSpec { Name = "POX", OxygenFlow = Oxygen, SteamFlow = 1 }]));
        train.Settle();

        // The source's three reactions: combustion takes all the oxygen, then come reforming and shift.
        var gas = train.Streams[^1];
        double burnt = Oxygen / 2;
        return new(
            "Partial oxidation",
            "Groppi's worked example burns 1 CH4 + 0.6 O2 + 1 H2O adiabatically, from 500 °C at 30 atm. Ours is the train's "
            + "partial-oxidation unit. The example takes each ΔG as a straight line in temperature, where we use the NASA polynomials.",
            [
                new("Outlet temperature", "K", 1360.7, gas.Temperature) { Tolerance = 5 },
                new("Extent of reforming", "mol", 0.690, 1 - burnt - gas.SpeciesFlows[CH4]) { Format = "F3", Tolerance = 0.006 },
                new("Extent of shift", "mol", -0.103, gas.SpeciesFlows[CO2] - burnt) { Format = "F3", Tolerance = 0.006 },
            ]);
    }

    private static Figure Constant(string source, int temperature, double published) =>
        new($"K at {temperature} K, {source}", "", published, ShiftReaction.EquilibriumConstant(temperature))
        {
            IsRelative = true,
            Format = "G4",
        };

    private static IEnumerable<(string, LinePlot)> ShiftConstantPlot()
    {
        yield return ("shift-constant", new(
            "The shift constant",
            new("Temperature [K]"),
            new("K") { IsLogarithmic = true },
            [
                new("Ours", Curve(400, 1400, ShiftReaction.EquilibriumConstant)),
                new("JANAF", [.. Janaf.Select(row => ((double)row.Temperature, row.Constant))], SeriesStyle.Markers),
            ]));
    }

    private static IEnumerable<(string, LinePlot)> SupercriticalPlots()
    {
        yield return ("supercritical-conversion", new(
            "Equilibrium conversion at 28 MPa (circles: the independent calculation)",
            new("Temperature [K]"),
            new("CO conversion [%]"),
            [
                .. SupercriticalCases.SelectMany((mixture, i) => new Series[]
                {
                    new(mixture.Name, Curve(650, 1400, t => 100 * mixture.Conversion(t)))
                    {
                        Style = mixture.IsReal ? SeriesStyle.Line : SeriesStyle.Dashed,
                        Colour = i,
                    },
                    new("", [.. SupercriticalTemperatures.Zip(mixture.Conversions, (t, x) => ((double)t, 100 * x))],
                        SeriesStyle.Markers) { Colour = i },
                }),
            ]));
        yield return ("supercritical-dry-gas", new(
            "Dry gas at equilibrium, 28 MPa, Peng-Robinson",
            new("Temperature [K]"),
            new("Dry mole fraction [%]") { Includes = 0 },
            [
                .. SupercriticalCases.Where(mixture => mixture.IsReal)
                    .SelectMany(mixture => new[] { H2, CO }.Select((species, i) => new Series(
                    $"{(species == H2 ? "H2 and CO2 each" : "CO")}, H2O/CO = {mixture.Steam}",
                    Curve(650, 1400, t => 100 * mixture.Moles(t).Dry()[species]),
                    mixture.Steam == 1 ? SeriesStyle.Line : SeriesStyle.Dashed) { Colour = i })),
            ]));
    }

    private static (double, double)[] Curve(double from, double to, Func<double, double> y) =>
        [.. MathNet.Numerics.Generate.LinearSpaced(51, from, to).Select(x => (x, y(x)))];

    // One mole of CO with this many of steam.
    private sealed record SupercriticalCase(int Steam, bool IsReal, double[] Conversions)
    {
        public string Name => $"H2O/CO = {Steam}, {(IsReal ? "Peng-Robinson" : "ideal")}";

        public Composition Moles(double temperature) => new Equilibrium([CO, H2O, CO2, H2], IsReal ? new PengRobinson() : null)
            .AtTemperature(new((CO, 1), (H2O, Steam)), temperature, SupercriticalPressure).Moles;

        public double Conversion(double temperature) => 1 - Moles(temperature)[CO];
    }
}
