using Reactors.Model;
using Reactors.Service.Csv;
using static System.FormattableString;

namespace Reactors.Service.Simulation;

/// <summary>
/// A run from the steady state of the first row of inputs. A row's inputs hold until the next row,
/// and an output row is the state reached at its time, before that row's inputs act.
/// </summary>
internal sealed class Transient(Train train, InputSchedule inputs, OutputColumn[] columns, CsvWriter csv)
{
    // Steps between two looks at the request to stop.
    private const int StepsAtOnce = 1000;

    private TimeSpan time;

    /// <summary>The time between output rows; null for one at each row of inputs.</summary>
    public TimeSpan? Interval { get; init; }

    /// <returns>What the user should know of the inputs and of the last state.</returns>
    public IReadOnlyList<string> Run(CancellationToken cancellation)
    {
        WriteHeader();
        try
        {
            inputs.NextRow();
            time = inputs.Time;
            inputs.Apply();
            train.Settle();
            WriteRow();
            var due = time + Interval;
            while (inputs.NextRow())
            {
                for (; due <= inputs.Time; due += Interval)
                {
                    AdvanceTo(due.Value, cancellation);
                    WriteRow();
                }

                AdvanceTo(inputs.Time, cancellation);
                if (Interval is null)
                {
                    WriteRow();
                }

                inputs.Apply();
            }
        }
        catch (ModelException exception)
        {
            string message = Invariant($"{inputs.Place}: the model stopped at {time.TotalSeconds} s. {exception.Message}");
            throw exception is InvalidInputException ? new BadInputException(message) : new JobFailedException(message, exception);
        }

        csv.Flush();
        return [.. inputs.Finish(), .. train.Warnings().Select(warning => $"At the end: {warning}")];
    }

    private void AdvanceTo(TimeSpan end, CancellationToken cancellation)
    {
        var longest = TimeSpan.FromSeconds(StepsAtOnce * train.MaxStep);
        while (time < end)
        {
            cancellation.ThrowIfCancellationRequested();
            var span = end - time < 2 * longest ? end - time : longest;
            train.Advance(span.TotalSeconds);
            time += span;
        }
    }

    private void WriteHeader()
    {
        csv.Write(new Column("time", "s"));
        foreach (var column in columns)
        {
            csv.Write(column.Heading);
        }

        csv.EndRow();
    }

    private void WriteRow()
    {
        csv.Write(time);
        foreach (var (_, index, unit) in columns)
        {
            csv.Write(unit.FromSi(train[index], unit.ByMass ? train.MolarMassOf(index) : double.NaN));
        }

        csv.EndRow();
    }
}
