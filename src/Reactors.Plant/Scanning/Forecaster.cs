using System.Collections.Immutable;
using Reactors.Estimation;
using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>Turns the look-ahead into variables: where each ends, its peak, and the time until it crosses a limit.</summary>
internal sealed class Forecaster
{
    private readonly LookAhead lookAhead;
    private readonly Watched[] watched;
    private readonly double horizon;

    /// <param name="variables">The table of a scan's values.</param>
    public Forecaster(PlantSpec plant, Train train, VariableTable variables, bool isSteady)
    {
        horizon = plant.LookAhead.TotalSeconds;
        watched =
        [
            .. SensorVariables.Forecasted(train, plant.Limits).Select(variable => variable.Name).Select(name => new Watched(
                name,
                variables.IndexOf(name),
                variables.IndexOf(name + SensorVariables.Forecast),
                variables.IndexOf(name + SensorVariables.ForecastPeak),
                variables.IndexOf(name + SensorVariables.TimeToLimit),
                [.. SensorVariables.LimitsAhead(train, plant.Limits, name)])),
        ];
        lookAhead = new(train, [.. watched.Select(variable => variable.Now)], horizon, isSteady);
    }

    /// <summary>Why the look-ahead has no course; or null.</summary>
    public string? Problem => lookAhead.Problem;

    /// <summary>Call it for each scan that has no predictions.</summary>
    public void Clear() => lookAhead.Clear();

    /// <summary>Goes on with the look-ahead, and adds its variables to a scan's values, which hold the train's already.</summary>
    public ImmutableArray<Forecast> Fill(DateTimeOffset time, TimeSpan elapsed, Span<double> values)
    {
        if (horizon == 0)
        {
            return [];
        }

        lookAhead.Advance(elapsed.TotalSeconds);
        if (lookAhead.Latest is not var (interval, courses))
        {
            return [];
        }

        double age = lookAhead.Age;
        int past = (int)(age / interval) + 1;
        foreach (var (variable, course) in watched.Zip(courses))
        {
            values[variable.End] = course[^1];
            values[variable.Peak] = Math.Max(values[variable.Now], course.Skip(past).Append(course[^1]).Max());
            if (variable.TimeToLimit >= 0)
            {
                values[variable.TimeToLimit] = variable.Excess(values[variable.Now]) > 0 ? 0 : TimeToLimit(variable, course, interval, age);
            }
        }

        var (start, spacing) = (time - TimeSpan.FromSeconds(age), TimeSpan.FromSeconds(interval));
        return [.. watched.Zip(courses, (variable, course) => new Forecast(variable.Name, start, spacing, [.. course]))];
    }

    private double TimeToLimit(Watched variable, double[] course, double interval, double age)
    {
        for (int i = (int)(age / interval) + 1; i < course.Length; i++)
        {
            var (before, after) = (variable.Excess(course[i - 1]), variable.Excess(course[i]));
            if (after > 0)
            {
                return Math.Max((i - (before < 0 ? after / (after - before) : 1)) * interval - age, 0);
            }
        }

        return horizon;
    }

    /// <summary>A variable, with the places of its values in a scan.</summary>
    private sealed record Watched(string Name, int Now, int End, int Peak, int TimeToLimit, Limit[] Limits)
    {
        /// <summary>How far a value is beyond the nearest limit; negative within them all.</summary>
        public double Excess(double value) =>
            Limits.Max(limit => Math.Max(value - limit.High ?? double.MinValue, limit.Low - value ?? double.MinValue));
    }
}
