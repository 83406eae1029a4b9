using Reactors.Plant.Control;
using Reactors.Plant.Measures;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Offline.Reports;

/// <summary>The page of a simulated run. Made before the run, it watches every step, however few rows are written.</summary>
/// <param name="openLoop">The same run with every loop open, or null.</param>
internal sealed class TransientReport(SimulationSetup run, SimulationSetup? openLoop)
{
    private readonly Trends trends = Watch(run);
    private readonly Trends? openTrends = openLoop is null ? null : Watch(openLoop);

    public void WriteHtml(TextWriter html, IEnumerable<string> warnings)
    {
        var page = new ReportPage(html);
        string dashes = openLoop is null ? "" : " Dashed lines show the same run with no controller acting.";
        page.Begin($"{run.Plant.Name}: transient", $"Simulated until {Figures.Duration(run.Simulator.Time)}.{dashes}");
        page.Warnings(warnings);
        page.Tables(ScoreTables.For(run.Plant, run.Simulator, openLoop?.Simulator));
        trends.Draw(page, openTrends);
        page.End();
    }

    private static Trends Watch(SimulationSetup run)
    {
        var simulator = run.Simulator;
        var trends = new Trends(run.Plant, simulator.Variables, index => simulator[index]);
        HashSet<string> shown = [];
        foreach (var controller in simulator.Components.OfType<Controller>())
        {
            var spec = controller.Spec;
            Pen[] loop = [new(spec.Controlled.Name, () => controller.Truth), new("Set point", () => controller.SetPoint)];
            trends.Add(new("Controllers", spec.Name, trends.Units.Of(spec.Controlled), loop));
            trends.Add(trends.Of("Controllers", $"{spec.Name} moves {spec.Output.Name}", spec.Output.Name));
            shown.UnionWith([spec.Output.Name, spec.SetPointVariable.Name, $"{spec.Name}.Output"]);
        }

        trends.AddInputs(simulator.Variables.Where(variable => variable.IsInput).Select(variable => variable.Name).Except(shown));
        trends.AddProcess();
        simulator.Moved += () => trends.Sample(simulator.Time.TotalSeconds);
        return trends;
    }
}
