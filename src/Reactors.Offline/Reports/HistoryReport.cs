using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Offline.Reports;

/// <summary>The page of a replay: the status, the predictions, and each instrument beside the estimate. It is given every scan.</summary>
internal sealed class HistoryReport
{
    private readonly PlantSpec plant;
    private readonly Trends trends;
    private DateTimeOffset? start;
    private ScanResult scan = null!;

    public HistoryReport(PlantSpec plant)
    {
        this.plant = plant;
        trends = new(plant, SensorVariables.Of(plant), index => scan.Values[index]);
        var status = trends.PenOf(SensorVariables.Status);
        trends.Add(new("Status", "Status", trends.UnitOf(SensorVariables.Status), [status]));
        trends.AddProcess();
        foreach (var (i, tag) in plant.Instruments.Index())
        {
            Pen[] pens = [new(tag.Name, () => scan.Instruments[i].Value), trends.PenOf(tag.Variable) with { Name = "Estimate" }];
            var unit = trends.UnitOf(tag.Variable);
            trends.Add(i < plant.Inputs.Count
                ? new("Inputs", tag.Variable, unit, pens[..1])
                : new("Measurements", tag.Variable, unit, pens));
        }
    }

    public void Add(ScanResult result)
    {
        scan = result;
        start ??= result.Time;
        trends.Sample((result.Time - start.Value).TotalSeconds);
    }

    /// <param name="verdicts">The summary of the instruments, as the terminal shows it.</param>
    public void WriteHtml(TextWriter html, IEnumerable<string> warnings, string verdicts)
    {
        var page = new ReportPage(html);
        page.Begin(
            $"{plant.Name}: replay",
            FormattableString.Invariant($"Time is counted from {start:u}. A gap in a line is a time without a value. ")
            + $"Status: {StatusNames.Legend}.");
        page.Warnings(warnings);
        page.Listing("Summary", verdicts);
        trends.Draw(page);
        page.End();
    }
}
