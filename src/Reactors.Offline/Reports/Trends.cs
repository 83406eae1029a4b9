using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Offline.Plotting;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using static Reactors.Plant.Measures.Figures;

namespace Reactors.Offline.Reports;

/// <summary>One line of a trend, with the way to its present value in SI.</summary>
internal sealed record Pen(string Name, Func<double> Read)
{
    public Trace Trace { get; } = new();
}

/// <summary>One plot against time.</summary>
/// <param name="Heading">The part of the page in which it stands.</param>
internal sealed record Trend(string Heading, string Title, DisplayUnit Unit, IReadOnlyList<Pen> Pens)
{
    /// <summary>Whether it is left out if nothing in it changes.</summary>
    public bool IsOnlyForChanges { get; init; }
}

/// <summary>The plots of a run. They are sampled as it goes, and take the same memory however long it is.</summary>
/// <param name="read">A variable's present value, by its index.</param>
internal sealed class Trends(PlantSpec plant, VariableTable variables, Func<int, double> read)
{
    private readonly List<Trend> trends = [];
    private readonly List<Pen> pens = [];
    private double end;

    public DisplayUnits Units { get; } = new(plant);

    public void Add(Trend trend)
    {
        trends.Add(trend);
        pens.AddRange(trend.Pens);
    }

    public Pen PenOf(string variable)
    {
        int index = variables.IndexOf(variable);
        return new(variable, () => read(index));
    }

    public DisplayUnit UnitOf(string variable) => Units.Of(variables[variables.IndexOf(variable)]);

    public Trend Of(string heading, string title, params string[] names) =>
        new(heading, title, UnitOf(names[0]), [.. names.Select(PenOf)]);

    /// <summary>Adds a plot for each input that comes to change.</summary>
    public void AddInputs(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            Add(Of("Inputs that changed", name, name) with { IsOnlyForChanges = true });
        }
    }

    /// <summary>Adds what an engineer looks at in each unit, and each variable that has a limit.</summary>
    public void AddProcess()
    {
        foreach (var unit in plant.Train.Units)
        {
            string name = unit.Name, outlet = $"{name}.Outlet.Temperature";
            if (unit is BedSpec bed)
            {
                Add(Of(name, "Temperatures", [$"{name}.Hotspot", outlet, .. bed.Probes.Select(probe => $"{name}.{probe.Name}")]));
                Add(Of(name, "CO in the dry outlet gas", $"{name}.Outlet.Dry.CO"));
                Add(Of(name, "CO conversion", $"{name}.Conversion"));
                Add(Of(name, "Catalyst activity", $"{name}.Activity") with { IsOnlyForChanges = true });
            }
            else
            {
                Add(Of(name, "Outlet temperature", outlet));
            }
        }

        foreach (var limit in plant.Limits)
        {
            var trend = Of("Variables with limits", limit.Variable, limit.Variable);
            var bounds = new[] { (Name: "Low limit", Value: limit.Low), (Name: "High limit", Value: limit.High) }
                .Where(bound => bound.Value is not null);
            Add(trend with { Pens = [.. trend.Pens, .. bounds.Select(bound => new Pen(bound.Name, () => bound.Value!.Value))] });
        }
    }

    /// <param name="time">s.</param>
    public void Sample(double time)
    {
        end = time;
        foreach (var pen in pens)
        {
            pen.Trace.Add(time, pen.Read());
        }
    }

    /// <param name="openLoop">The same trends of a run with every loop open. Where they differ, they are drawn dashed.</param>
    public void Draw(ReportPage page, Trends? openLoop = null)
    {
        var plots = trends.Index()
            .Where(each => !each.Item.IsOnlyForChanges || each.Item.Pens.Any(Changes))
            .GroupBy(each => each.Item.Heading, each => Plot(each.Item, openLoop?.trends[each.Index]));
        foreach (var part in plots)
        {
            page.Plots(part.Key, part);
        }

        static bool Changes(Pen pen) => pen.Trace.Points.DistinctBy(point => point.Value).Skip(1).Any();
    }

    private LinePlot Plot(Trend trend, Trend? openLoop)
    {
        var (clock, unit) = (TimeUnit(end), trend.Unit);
        var others = (openLoop?.Pens ?? []).Index()
            .Where(other => !other.Item.Trace.Points.SequenceEqual(trend.Pens[other.Index].Trace.Points));
        return new(trend.Title, Axis.Of("Time", clock.Symbol), new(unit.Symbol), [
            .. trend.Pens.Select(Curve),
            .. others.Select(other =>
                Curve(other.Item) with { Name = $"{other.Item.Name}, open loop", Style = SeriesStyle.Dashed, Colour = other.Index }),
        ]);

        Series Curve(Pen pen) => new(pen.Name, [.. pen.Trace.Points.Select(point => (clock.FromSi(point.Time), unit.FromSi(point.Value)))]);
    }
}
