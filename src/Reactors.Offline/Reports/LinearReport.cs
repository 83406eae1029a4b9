using Reactors.Estimation.Linear;
using Reactors.Model;
using Reactors.Offline.Plotting;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using static Reactors.Plant.Measures.Figures;

namespace Reactors.Offline.Reports;

/// <summary>A linear model for people, in the plant's own units.</summary>
internal sealed class LinearReport(PlantSpec plant, Linearisation model)
{
    // Shares of a response's size, from which the user is warned.
    private const double LargeError = 0.02, LargeAsymmetry = 0.1;

    // A plot ends a little after its response has come this near to rest.
    private const double NearRest = 0.005;

    private static readonly DisplayUnit PartsPerMillion = new("ppm", 1e-6, 0, 1e-6);

    private readonly DisplayUnits units = new(plant);

    public string Summary =>
        $"A stable model of order {model.System.Order} follows every step response of the full model "
        + $"within {Percent(model.Error)} of its largest change"
        + (model.Resolution > 0 ? $", from {Duration(model.Resolution)} after the step." : ".");

    public IEnumerable<Table> Tables =>
    [
        new("Operating point", ["Variable", "Role", "Value"], [.. Values("input", model.Inputs), .. Values("output", model.Outputs)]),
        new(
            "Steady gains, with first-order-plus-dead-time fits",
            ["Output", "Input", "Gain", "Time constant", "Dead time", "Fit error", "Response"],
            [.. model.AllChannels.Select(GainRow)]),
        new("Relative gain array", ["Output", .. model.Inputs.Select(input => input.Name)], [.. RelativeGainRows()]),
    ];

    public IEnumerable<string> Warnings()
    {
        foreach (var channel in model.AllChannels)
        {
            string name = $"{channel.Input.Name} to {channel.Output.Name}";
            if (channel.FirstOrder?.Inverse is var (share, time))
            {
                yield return $"{name} is an inverse response: it first goes the wrong way, "
                    + $"by {Percent(share)} of its final change at {Duration(time)}.";
            }

            if (channel.Full.Asymmetry > LargeAsymmetry)
            {
                yield return $"{name} is not linear here: small steps up and down differ by {Percent(channel.Full.Asymmetry)}. "
                    + "The model is their mean.";
            }
        }

        if (model.AllChannels.MaxBy(channel => channel.Error) is { Error: > LargeError } worst)
        {
            yield return $"The state-space model misses {worst.Input.Name} to {worst.Output.Name} by {Percent(worst.Error)}. "
                + "A higher --order, a --resolution, or fewer inputs and outputs bring it closer.";
        }

        if (model.RelativeGains is null)
        {
            yield return "There is no relative gain array: these inputs cannot move these outputs independently.";
        }
    }

    public void WriteHtml(TextWriter html, IEnumerable<string> warnings)
    {
        var page = new ReportPage(html);
        page.Begin($"{plant.Name}: linear model", Summary);
        page.Warnings(warnings);
        page.Tables(Tables);
        foreach (var (j, input) in model.Inputs.Index())
        {
            string step = units.Of(input.Variable).Difference.Text(model.Channels[0][j].Step, 3);
            var moving = model.Channels.Select(row => row[j]).Where(channel => channel.Full.Moves);
            page.Plots($"A step of {step} in {input.Name}", moving.Select(Plot));
        }

        page.End();
    }

    private IEnumerable<string[]> Values(string role, IEnumerable<OperatingValue> values) =>
        values.Select(value => new[] { value.Name, role, units.Of(value.Variable).Text(value.Value, 5) });

    private string[] GainRow(Channel channel)
    {
        var (input, output) = (units.Of(channel.Input).Difference, units.Of(channel.Output).Difference);
        string gain = $"{output.Text(channel.Full.Gain * input.Scale)} per {(input.Symbol is "" ? "1" : input.Symbol)}";
        string[] fit = channel.FirstOrder is { } lag
            ? [Duration(lag.TimeConstant), Duration(lag.DeadTime), Percent(lag.Error), lag.Inverse is null ? "direct" : "inverse"]
            : [None, None, None, channel.Full.Moves ? "faint or passing" : "none"];
        return [channel.Output.Name, channel.Input.Name, gain, .. fit];
    }

    private IEnumerable<string[]> RelativeGainRows() =>
        model.RelativeGains?.EnumerateRows().Zip(model.Outputs, (row, output) =>
            row.Select(gain => Rounded(Math.Round(gain, 3))).Prepend(output.Name).ToArray()) ?? [];

    private LinePlot Plot(Channel channel)
    {
        var full = channel.Full;
        bool isTrace = channel.Output.Quantity == Quantity.Fraction && channel.Step * full.Size < 1e-4;
        var unit = isTrace ? PartsPerMillion : units.Of(channel.Output).Difference;
        int moving = Array.FindLastIndex(full.Values, value => Math.Abs(value - full.Gain) > NearRest * full.Size);
        double end = Math.Max(1.25 * model.Times[moving + 1], 5);
        var (clock, times) = (TimeUnit(end), model.Times.TakeWhile(time => time <= end));
        List<Series> curves = [Curve("Full model", full.Values), Curve("State space", channel.Reduced, SeriesStyle.Dashed)];
        if (channel.FirstOrder is { } lag)
        {
            curves.Add(Curve("First order plus dead time", model.Times.Select(lag.At), SeriesStyle.Dashed));
        }

        return new(channel.Output.Name, Axis.Of("Time", clock.Symbol), Axis.Of("Change", unit.Symbol) with { Includes = 0 }, curves);

        Series Curve(string name, IEnumerable<double> values, SeriesStyle style = SeriesStyle.Line) =>
            new(name, [.. times.Zip(values, (time, value) => (clock.FromSi(time), unit.FromSi(channel.Step * value)))], style);
    }
}
