using Reactors.Estimation.Life;
using Reactors.Offline.Plotting;
using Reactors.Plant.Description;
using Reactors.Plant.Life;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Reports;

/// <summary>An assessment for people: conclusions first, then the figures and plots behind them.</summary>
internal sealed class CatalystReport(PlantSpec plant, Assessment assessment)
{
    private readonly Statements statements = new(plant);

    public string Basis => Statements.Basis(assessment);

    public IEnumerable<string> Doubts => statements.Doubts(assessment);

    /// <summary>All that is said of the beds, and of what the figures cannot say.</summary>
    public IEnumerable<string> Notes =>
    [
        .. assessment.Beds.SelectMany(bed => new[] { statements.Life(bed, assessment.End), Statements.Condition(bed) }),
        .. assessment.Advice.Select(statements.Text),
        .. Doubts,
    ];

    /// <summary>Headings with their sentences. The shortest life comes first.</summary>
    public IEnumerable<(string Heading, IReadOnlyList<string> Sentences)> Conclusions()
    {
        var beds = assessment.Beds.OrderBy(bed => bed.Life?.Expected ?? double.PositiveInfinity).ToList();
        var last = assessment.Periods[^1];
        (string, IReadOnlyList<string> Sentences)[] all =
        [
            ("Remaining life", [.. beds.Select(bed => statements.Life(bed, assessment.End))]),
            ("Condition", [.. beds.Select(Statements.Condition)]),
            ($"Advice for the plant file's feed: {Feed()}", [.. assessment.Advice.Select(statements.Text)]),
            ($"Advice for the plant as it ran up to {Statements.Date(last.End)}", [.. assessment.LatestAdvice.Select(statements.Text)]),
        ];
        return all.Where(part => part.Sentences.Count > 0);
    }

    public Table Instruments() => new(
        "Instruments",
        ["Tag", "Variable", "Error", "95 % margin", "Scatter allowed for"],
        [
            .. assessment.Instruments.Where(instrument => instrument.Tag is not null).Select(instrument => new[]
            {
                instrument.Tag!,
                instrument.Variable,
                statements.Size(instrument, instrument.Error),
                statements.Size(instrument, CatalystState.Deviations * instrument.Sigma),
                double.IsNaN(instrument.Scatter) ? Figures.None : statements.Size(instrument, instrument.Scatter),
            }),
        ]);

    /// <param name="notes">What the reader of the history had to say.</param>
    public void WriteHtml(TextWriter html, IEnumerable<string> notes)
    {
        var page = new ReportPage(html);
        var charts = new Charts(statements);
        page.Begin($"{plant.Name}: catalyst report of {Statements.Date(assessment.End)}", Basis);
        foreach (var (heading, sentences) in Conclusions())
        {
            page.Points(heading, sentences);
        }

        page.Warnings(Doubts.Concat(notes));
        foreach (var bed in assessment.Beds)
        {
            var inlet = assessment.Advice.Where(advice => advice.Bed == bed.Name).Select(advice => charts.Of(advice, "Plant file"));
            page.Plots(bed.Name, charts.Of(bed).Concat(inlet).Select(Plot));
        }

        page.Tables(Instruments());
        page.Points(
            "How to read this report",
            [
                "All periods are fitted at once, with each instrument's error and the rate law's, so that these cannot pass for ageing.",
                "A life assumes the plant file's feed, and that ageing goes on as it has. An accident or a new poison ends it sooner.",
                "Each piece of advice moves one handle and holds the others. It leaves no margin to the limit that binds.",
            ]);
        page.End();
    }

    private static LinePlot Plot(Chart chart) => new(
        chart.Title,
        new(chart.X ?? "") { IsCalendar = chart.X is null },
        new(chart.Y) { Includes = chart.Reaches },
        [.. chart.Curves.Select(curve => new Series(curve.Name, [.. curve.X.Zip(curve.Y)], StyleOf(curve)) { Colour = curve.Colour })]);

    private static SeriesStyle StyleOf(Curve curve) => curve.Style switch
    {
        CurveStyle.Dashed => SeriesStyle.Dashed,
        CurveStyle.Markers => SeriesStyle.Markers,
        _ => SeriesStyle.Line,
    };

    private string Feed() => $"{statements.Units["Feed.Flow"].Text(plant.Train.Feed.Flow)} of gas";
}
