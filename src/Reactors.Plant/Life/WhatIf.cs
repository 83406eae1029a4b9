using System.Globalization;
using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Life;

/// <summary>Where a variable would go, in its display unit.</summary>
/// <param name="Held">Its steady value if the inputs stay as they are; NaN if there is none.</param>
/// <param name="Changed">Its steady value with the changes.</param>
internal sealed record Outcome(string Variable, double Held, double Changed, Chart Chart);

/// <summary>Changed inputs, run from a copy of the present estimate beside the look-ahead.</summary>
/// <param name="Warnings">Of the steady state with the changes.</param>
internal sealed record WhatIf(DateTimeOffset Time, IReadOnlyList<Outcome> Outcomes, IReadOnlyList<string> Warnings)
{
    private const int Intervals = 60;

    private static readonly TimeSpan Shortest = TimeSpan.FromMinutes(30), Longest = TimeSpan.FromHours(4);

    /// <param name="changes">Inputs' names, each with a number in its display unit.</param>
    /// <exception cref="BadInputException">A change is wrong, there is no estimate, or the model cannot follow.</exception>
    public static WhatIf Run(PlantSpec plant, PresentEstimate present, IEnumerable<(string Name, string Value)> changes)
    {
        var (held, result) = present.Copy() ?? throw new BadInputException("There is no estimate to start from.");
        var (changed, units) = (held.Clone(), new DisplayUnits(plant));
        foreach (var (name, value) in changes)
        {
            Set(changed, units, name, value);
        }

        string[] names = [.. SensorVariables.Forecasted(held, plant.Limits).Select(variable => variable.Name)];
        double interval = Math.Clamp(plant.LookAhead.TotalSeconds, Shortest.TotalSeconds, Longest.TotalSeconds) / Intervals;
        double[] times = [.. Enumerable.Range(0, Intervals + 1).Select(i => result.Time.ToUnixTimeSeconds() + i * interval)];
        try
        {
            var (before, after) = (Course(held), Course(changed));
            bool settles = new SteadyTrain(held).Settle();
            changed.Settle();
            string[] doubt = result.Status == Status.Normal ? [] : [$"It starts from an estimate whose status is {result.Status.Name()}."];
            return new(result.Time, [.. names.Select(OutcomeOf)], [.. doubt, .. changed.Warnings()]);

            Outcome OutcomeOf(string name, int i) => new(
                name,
                settles ? units[name].FromSi(held[name]) : double.NaN,
                units[name].FromSi(changed[name]),
                new(name, null, units[name].Symbol,
                    [CurveOf("Look-ahead", CurveStyle.Dashed, 0, before, i), CurveOf("What if", CurveStyle.Line, 1, after, i)])
                {
                    Reaches = null,
                });
        }
        catch (ModelException failure)
        {
            throw new BadInputException(failure.Message);
        }

        List<double[]> Course(Train train) =>
        [
            .. Enumerable.Range(0, Intervals + 1).Select(step =>
            {
                train.Advance(step == 0 ? 0 : interval);
                return Array.ConvertAll(names, name => units[name].FromSi(train[name]));
            }),
        ];

        Curve CurveOf(string name, CurveStyle style, int colour, List<double[]> course, int variable) =>
            new(name, style, colour, times, [.. course.Select(values => values[variable])]);
    }

    private static void Set(Train train, DisplayUnits units, string name, string text)
    {
        if (train.Variables.FirstOrDefault(variable => variable.IsInput && variable.Name == name) is not { } input)
        {
            throw new BadInputException($"{Wording.Quote(name)} is not an input.");
        }

        DisplayUnit unit = units[name];
        train[name] = double.TryParse(text, CultureInfo.InvariantCulture, out double value) && input.Accepts(unit.ToSi(value))
            ? unit.ToSi(value)
            : throw new BadInputException($"{name} must be a number from {unit.Text(input.Minimum)} to {unit.Text(input.Maximum)}.");
    }
}
