using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Offline.Plotting;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Offline.Validation;

/// <summary>The rig of Bittanti et al., with its activity and wall coefficient fitted to the first three rows of Table 1.</summary>
internal sealed class LabReactor
{
    private const int FittedRows = 3;
    private const int PapersStrips = 4;

    // m³ of bed, and mol in each m³ at 0 °C and 1 atm, to which the space velocity refers.
    private const double Volume = 2900e-6;
    private const double NormalDensity = IdealGas.StandardPressure / (IdealGas.GasConstant * 273.15);

    // Section 5: steam's fraction steps up by half and back again, at these times in s, at one mass flow.
    private const double SteamStep = 1.5;
    private const double StepUp = 1200;
    private const double StepDown = 4200;
    private const double StepEnd = 7200;

    // Radaelli and Savoldelli (2005), as Table 1 gives them: 1/h, H2O/CO, K, K and %.
    private static readonly (double SpaceVelocity, double SteamRatio, double Inlet, double Hotspot, double Conversion)[] Table =
    [
        (2000, 2.93, 638, 725, 90.8), (3000, 3.03, 659, 756, 89.8), (4000, 2.82, 656, 758, 87.1), (1000, 10.91, 610, 652, 97.2),
        (1000, 4.12, 589, 719, 95.0), (2000, 5.08, 589, 648, 91.7), (3000, 3.93, 629, 669, 88.7), (4000, 4.28, 654, 675, 86.9),
    ];

    private readonly FeedSpec feed;
    private readonly BedSpec bed;
    private readonly OperatingPoint[] rows;

    /// <param name="plant">The rig's plant file: the feed of section 5, and one bed with a wall.</param>
    public LabReactor(TrainSpec plant)
    {
        feed = plant.Feed;
        var given = (BedSpec)plant.Units.Single();
        var fitted = Table[..FittedRows];
        var hotspot = new Gauge("hotspot", $"{given.Name}.Hotspot", Gauge.AssumedNoise(fitted.Select(row => row.Hotspot)));
        var conversion =
            new Gauge("conversion", $"{given.Name}.Conversion", Gauge.AssumedNoise(fitted.Select(row => row.Conversion / 100)));
        rows =
        [
            .. Table.Select((row, i) => new OperatingPoint(
                $"Row {i + 1}",
                [
                    ("Feed.Temperature", row.Inlet),
                    ("Feed.Flow", row.SpaceVelocity / 3600 * Volume * NormalDensity),
                    .. Fractions(WithSteam(row.SteamRatio)),
                ],
                [new(hotspot, row.Hotspot), new(conversion, row.Conversion / 100)])),
        ];

        FitParameter[] unknowns = [new("activity", given.Activity), new("U", given.Wall!.HeatTransfer)];
        bed = With(new SteadyExperiment(rows[..FittedRows]).Fit(unknowns, values => new(feed, [With(values)])).Values);

        BedSpec With(double[] values) => given with { Activity = values[0], Wall = given.Wall with { HeatTransfer = values[1] } };
    }

    private TrainSpec Fine => new(feed, [bed]);

    private TrainSpec Coarse => new(feed, [bed with { Strips = PapersStrips, Scheme = AxialScheme.Upwind }]);

    public Comparison SteadyRows()
    {
        var adiabatic = rows[0].Settle(new(feed, [bed with { Wall = null }]));
        Figure[] figures = [.. rows.Index().SelectMany(row => Figures(row.Item, isFitted: row.Index < FittedRows))];
        return new(
            "The laboratory reactor",
            "Table 1 of Bittanti et al., measured by Radaelli and Savoldelli (2005). The paper calls the reactor adiabatic, but it must "
            + Invariant($"have lost heat: an adiabatic row 1 reaches {Hotspot(adiabatic):F0} K and stops at {Conversion(adiabatic):F1} %. ")
            + "So we give it a wall at the inlet temperature, and assume 5 bar and fe-cr spheres of 2.3 mm radius. Two numbers are "
            + Invariant($"fitted, to rows 1-3 only: an activity of {bed.Activity:F1} and a wall coefficient of ")
            + Invariant($"{bed.Wall!.HeatTransfer:F0} W/(m² K). ")
            + "The activity is high because the preset's pressure law was fitted at 16-31 bar. Rows 4-8 are predictions with the same two "
            + Invariant($"numbers, and are missed by up to {Worst("K"):F0} K and {Worst("%"):F0} points: ")
            + "the cold rows hardly light off in our bed. "
            + "The paper gives no wall temperatures, and the dry gas of row 1 only, which we use for all rows. "
            + "Its own model meets all eight within 3 K and 2.3 points, with constants that it does not print. "
            + "Its four well-mixed strips cannot show the hotspot of a cooled bed, as the first plot shows.",
            figures)
        {
            Plots = ProfilePlots(),
        };

        double Worst(string unit) => figures.Where(figure => figure.Unit == unit).Max(figure => Math.Abs(figure.Difference));
    }

    public Comparison WholeTable() => new WholeTableFit(feed, bed, rows).Comparison();

    public Comparison SteamStepResponse()
    {
        var (before, after) = (Settled(feed), Settled(Steamed()));
        var limit = new Equilibrium([Species.CO, Species.H2O, Species.CO2, Species.H2, Species.N2])
            .AtTemperature(Steamed().Composition, feed.Temperature, feed.Pressure);
        double best = 100 * (1 - limit.Moles[Species.CO] / Steamed().Composition[Species.CO]);
        return new(
            "The steam step",
            "Section 5 of Bittanti et al. simulates a step in steam from 55.92 to 83.88 % at one mass flow, on four strips. We read its "
            + "flow of 1.4 mol/s as 1.4 g/s, which is the space velocity of row 1, and the 1.27 % that its fractions lack as nitrogen. "
            + "We reproduce the direction and not the figure: "
            + Invariant($"equilibrium at the inlet temperature is {best:F2} %, so no ")
            + "bed that is as warm as its feed can reach 98.85 %. The figures below are of the fitted bed on its fine grid. "
            + "The paper gives thermal time constants of 0.5 to 1.5 min. Ours are several times as long, since the catalyst's heat "
            + "capacity is that of a quarter of an hour of gas.",
            [
                new("Conversion before the step", "%", 90.61, Conversion(before)) { Format = "F2" },
                new("Conversion after the step", "%", 98.85, Conversion(after)) { Format = "F2" },
            ])
        {
            Plots = StepPlots(),
        };

        Train Settled(FeedSpec gas) => new OperatingPoint("The steam step", Inputs(gas), []).Settle(Fine);
    }

    private static (string, double)[] Fractions(Composition gas) =>
        [.. Composition.LightSpecies.ToArray().Select(species => ($"Feed.{species}", gas[species]))];

    private static (string, double)[] Inputs(FeedSpec gas) => [("Feed.Flow", gas.Flow), .. Fractions(gas.Composition)];

    private double Hotspot(Train train) => train[$"{bed.Name}.Hotspot"];

    private double Conversion(Train train) => 100 * train[$"{bed.Name}.Conversion"];

    private Composition WithSteam(double ratio) =>
        feed.Composition.With(Species.H2O, ratio * feed.Composition[Species.CO]).Normalized();

    private FeedSpec Steamed()
    {
        var gas = feed.Composition.Normalized();
        double steam = SteamStep * gas[Species.H2O];
        var steamed = ((1 - steam) * gas.Dry()).With(Species.H2O, steam);
        return feed with { Composition = steamed, Flow = feed.Flow * gas.MolarMass() / steamed.MolarMass() };
    }

    private Figure[] Figures(OperatingPoint row, bool isFitted)
    {
        var train = row.Settle(Fine);
        return
        [
            new($"{row.Name}, hotspot", "K", row.Samples[0].Value, Hotspot(train)) { Tolerance = isFitted ? 8 : null },
            new($"{row.Name}, conversion", "%", 100 * row.Samples[1].Value, Conversion(train))
            {
                Tolerance = isFitted ? 1.2 : null,
            },
        ];
    }

    private IEnumerable<(string, LinePlot)> ProfilePlots()
    {
        var fine = rows[0].Settle(Fine).Beds[0].Profile().Points;
        var coarse = rows[0].Settle(Coarse).Beds[0].Profile().Points;
        yield return ("lab-temperature", new(
            Invariant($"Row 1 on {bed.Strips} strips (line) and on the paper's four (circles)"),
            new("Depth [m]") { Includes = 0 },
            new("Gas temperature [K]"),
            [
                .. Both("Ours", 0, point => point.Temperature),
                new("Measured hotspot", [(0, Table[0].Hotspot), (bed.Length, Table[0].Hotspot)],
                    SeriesStyle.Dashed) { Colour = 1 },
            ]));
        yield return ("lab-composition", new(
            Invariant($"Row 1 on {bed.Strips} strips (lines) and on the paper's four (circles)"),
            new("Depth [m]") { Includes = 0 },
            new("Mole fraction [%]") { Includes = 0 },
            [.. Enum.GetValues<Species>()[..4].SelectMany(
                (species, i) => Both($"{species}", i, point => 100 * point.Composition[species]))]));

        Series[] Both(string name, int colour, Func<ProfilePoint, double> value) =>
        [
            new(name, [.. fine.Select(point => (point.Depth, value(point)))]) { Colour = colour },
            new("", [.. coarse.Select(point => (point.Depth, value(point)))], SeriesStyle.Markers) { Colour = colour },
        ];
    }

    private IEnumerable<(string, LinePlot)> StepPlots()
    {
        var (fine, coarse) = (Step(Fine), Step(Coarse));
        yield return ("steam-step-composition", Plot(
            "Outlet mole fraction [%]",
            [.. Enum.GetValues<Species>()[..4].SelectMany(
                (species, i) => Both($"{species}", i, gas => 100 * gas.Composition[species]))]));
        yield return ("steam-step-temperature", Plot("Outlet temperature [K]", Both("", 0, gas => gas.Temperature)));

        LinePlot Plot(string axis, Series[] series) =>
            new(
                Invariant($"The steam step on {bed.Strips} strips (solid) and on the paper's four (dashed)"),
                new("Time [min]"), new(axis), series);

        Series[] Both(string name, int colour, Func<GasStream, double> value) =>
        [
            new(name, [.. fine.Select(state => (state.Time / 60, value(state.Outlet)))]) { Colour = colour },
            new("", [.. coarse.Select(state => (state.Time / 60, value(state.Outlet)))], SeriesStyle.Dashed) { Colour = colour },
        ];
    }

    private List<(double Time, GasStream Outlet)> Step(TrainSpec plant)
    {
        var train = new Train(plant);
        train.Settle();
        List<(double, GasStream)> response = [(0, train.Streams[^1])];
        foreach (var (gas, until) in new[] { (feed, StepUp), (Steamed(), StepDown), (feed, StepEnd) })
        {
            foreach (var (variable, value) in Inputs(gas))
            {
                train[variable] = value;
            }

            while (train.Time < until)
            {
                train.Advance(train.MaxStep);
                response.Add((train.Time, train.Streams[^1]));
            }
        }

        return response;
    }
}
