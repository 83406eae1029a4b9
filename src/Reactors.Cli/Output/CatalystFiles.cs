using System.Text.Json;
using Reactors.Estimation.Life;
using Reactors.Plant.Files;

namespace Reactors.Cli.Output;

/// <summary>An assessment for programs, in SI. What the data cannot tell is left out.</summary>
internal static class CatalystFiles
{
    /// <summary>One object keyed by variable names. A life that does not end within ten years is null.</summary>
    /// <param name="notes">The conclusions and doubts, as sentences.</param>
    public static void WriteJson(Utf8JsonWriter json, Assessment assessment, IEnumerable<string> notes)
    {
        json.WriteStartObject();
        json.WriteString("Time", assessment.End.UtcDateTime);
        foreach (var (variable, value) in assessment.Values())
        {
            json.WritePropertyName(variable);
            if (double.IsFinite(value))
            {
                json.WriteNumberValue(value);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        foreach (var bed in assessment.Beds)
        {
            if (bed.ShowsActivity)
            {
                json.WriteNumber($"{bed.Name}.Activity", bed.States[^1].Activity);
            }

            json.WriteStartArray($"{bed.Name}.Changes");
            foreach (var change in bed.Changes)
            {
                json.WriteStringValue(change.UtcDateTime);
            }

            json.WriteEndArray();
        }

        foreach (var advice in assessment.Advice.Where(advice => advice.IsWithinLimits))
        {
            json.WriteNumber(advice.Variable, advice.Best.Value);
            json.WriteNumber($"{advice.Variable}.Gain", advice.Gain);
            json.WriteString($"{advice.Variable}.Limit", advice.Binding?.Variable);
        }

        json.WriteStartArray("Notes");
        foreach (string note in notes)
        {
            json.WriteStringValue(note);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>A row for the middle of each steady period. A trend that cannot be seen has its range only.</summary>
    public static void WriteCsv(CsvWriter csv, Assessment assessment)
    {
        var columns = assessment.Beds.SelectMany(ColumnsOf).ToList();
        csv.Write("time");
        foreach (var (name, _) in columns)
        {
            csv.Write(new Column(name, ""));
        }

        csv.EndRow();
        foreach (var (i, period) in assessment.Periods.Index())
        {
            csv.Write(period.Middle);
            foreach (var (_, value) in columns)
            {
                csv.Write(value(i));
            }

            csv.EndRow();
        }

        csv.Flush();
    }

    private static IEnumerable<(string Name, Func<int, double> Value)> ColumnsOf(BedAssessment bed) =>
        new (string Name, Func<CatalystState, double> Of)[]
        {
            ("Charge", state => state.Charge + 1),
            ("Activity", state => bed.ShowsActivity ? state.Activity : double.NaN),
            ("Activity.Low", state => state.ActivityRange.Low),
            ("Activity.High", state => state.ActivityRange.High),
            (LifeVariables.PoisonedShare, state => bed.ShowsFront ? state.PoisonedShare : double.NaN),
            ($"{LifeVariables.PoisonedShare}.Low", state => state.PoisonedRange.Low),
            ($"{LifeVariables.PoisonedShare}.High", state => state.PoisonedRange.High),
            ("Resistance", state => state.Resistance),
        }.Select(column => ($"{bed.Name}.{column.Name}", (Func<int, double>)(period => column.Of(bed.States[period]))));
}
