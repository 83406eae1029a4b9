using System.Globalization;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Thermo;

namespace Reactors.Cli.Commands;

/// <summary>The demo's predictions, a line each second, beside what the simulated plant really does.</summary>
internal sealed class DemoReport(TextWriter output, TimeProvider time)
{
    private const int LinesOnScreen = 20;
    private const int Width = 23;

    // Just short of a second, so that a scan which comes a little early is not passed over.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.9);

    private static readonly UnitOfMeasure TonnesPerHour = Dimension.Flow.Unit("t/h")!;

    private static readonly Figure[] Figures =
    [
        new("CO conversion", "Plant.Conversion", Dimension.Fraction.Display, "0.00"),
        new("HTS hotspot", "HTS.Hotspot", Dimension.Temperature.Display, "0.0"),
        new("Outlet dry CO", "LTS.Outlet.Dry.CO", Dimension.Fraction.Display, "0.000"),
    ];

    private int lines;
    private long printed;
    private Uri? address;

    public void Introduce(Uri page, string server, double speed)
    {
        address = page;
        output.WriteLine(FormattableString.Invariant($"""
            Page: {page}
            OPC UA: {server}

            The plant is simulated, and runs at {speed} times real time. Its catalyst is older than the soft sensor was told.
            In the page's engineer view, break a thermocouple, overheat a bed or let gas leak past it, and watch it being named.
            The catalyst view has three simulated years behind it. Ctrl+C ends the demo.
            """));
    }

    public void Print(ScanResult estimate, ScanResult truth)
    {
        if (lines > 0 && time.GetElapsedTime(printed) < Interval)
        {
            return;
        }

        printed = time.GetTimestamp();
        if (lines++ % LinesOnScreen == 0)
        {
            output.WriteLine($"\nPrediction ± standard deviation (true value). The page is at {address}");
            output.WriteLine($"Time, UTC  Steam, t/h  {Cells(figure => $"{figure.Title}, {figure.Unit.Symbol}")}Status");
        }

        double steam = TonnesPerHour.FromSi(truth["Feed.SteamFlow"], Species.H2O.MolarMass());
        string status = $"{(int)estimate.Status} {(estimate.Reasons is [var gravest, ..] ? gravest : estimate.Status.Name())}";
        output.WriteLine(FormattableString.Invariant(
            $"{estimate.Time:HH:mm:ss}   {steam,-10:0.0}  {Cells(figure => figure.Of(estimate, truth))}{status}"));
    }

    private static string Cells(Func<Figure, string> text) => string.Concat(Figures.Select(figure => $"{text(figure),-Width} "));

    private sealed record Figure(string Title, string Variable, UnitOfMeasure Unit, string Format)
    {
        public string Of(ScanResult estimate, ScanResult truth) =>
            $"{Text(Unit.FromSi(estimate[Variable]))} ± {Text(estimate[Variable + SensorVariables.Sigma] / Unit.Scale)} " +
            $"({Text(Unit.FromSi(truth[Variable]))})";

        private string Text(double value) => double.IsFinite(value) ? value.ToString(Format, CultureInfo.InvariantCulture) : "-";
    }
}
