using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Simulation;
using static System.FormattableString;

namespace Reactors.Offline.Transients;

/// <summary>
/// A run from the steady state of the first row of inputs, or from a snapshot. A row's inputs hold until the next row,
/// and an output row is the state reached at its time, before that row's inputs act.
/// </summary>
/// <param name="inputs">Null where the plant file and the scenario are all that drives the run.</param>
internal sealed class Transient(Simulator simulator, InputSchedule? inputs, OutputColumn[] columns, ITableWriter csv)
{
    private TimeSpan? due;

    /// <summary>The time between output rows; null for one at each row of inputs.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>When the run ends; null for the last row of inputs.</summary>
    public TimeSpan? Until { get; init; }

    /// <summary>Whether the simulator has a snapshot's state. Rows before its time are then passed over.</summary>
    public bool IsRestored { get; init; }

    /// <summary>The date at time 0, if the rows are to have dates.</summary>
    public DateTimeOffset? Origin { get; init; }

    /// <returns>What the user should know of the inputs, the scenario and the last state.</returns>
    public IReadOnlyList<string> Run(CancellationToken cancellation)
    {
        List<string> notices = [];
        simulator.Noticed += notices.Add;
        WriteHeader();
        try
        {
            for (bool hasRow = Begin(); hasRow && !(inputs!.Time >= Until); hasRow = inputs.NextRow())
            {
                RunTo(inputs.Time, inputs.IsRecorded, cancellation);
                inputs.Take();
                inputs.Apply();
            }

            if (Until is { } end)
            {
                RunTo(end, endsRow: true, cancellation);
            }
        }
        catch (ModelException exception)
        {
            string model = inputs is null ? "The model" : $"{inputs.Place}: the model";
            string message = Invariant($"{model} stopped after {simulator.Time.TotalSeconds} s. {exception.Message}");
            throw exception is InvalidInputException ? new BadInputException(message) : new JobFailedException(message, exception);
        }

        csv.Flush();
        return [.. inputs?.Finish() ?? [], .. notices, .. simulator.Train.Warnings().Select(warning => $"At the end: {warning}")];
    }

    /// <returns>Whether a row of inputs is still to come.</returns>
    private bool Begin()
    {
        bool hasRow = inputs?.NextRow() ?? false;
        var first = hasRow ? inputs!.Time : TimeSpan.Zero;
        if (IsRestored)
        {
            for (; hasRow && inputs!.Time < simulator.Time; hasRow = inputs.NextRow())
            {
                inputs.Take();
            }

            inputs?.Apply();
        }
        else
        {
            inputs?.Take();
            inputs?.Apply(isStart: true);
            simulator.Start(first);
        }

        if (Until < simulator.Time || (Until is null && !hasRow))
        {
            throw new BadInputException(Invariant(
                $"The run begins at {simulator.Time.TotalSeconds} s{(IsRestored ? ", the time of its snapshot" : "")}, ") +
                "which is after its end. " +
                "Give later rows of inputs, or a later --until.");
        }

        // A restored run has the rows that the unbroken one has.
        due = Interval is { } interval ? first + Grid.Next(simulator.Time - first - new TimeSpan(1), interval) : null;
        return hasRow;
    }

    private void RunTo(TimeSpan end, bool endsRow, CancellationToken cancellation)
    {
        for (; due <= end; due += Interval)
        {
            simulator.Advance(due.Value - simulator.Time, cancellation);
            WriteRow();
        }

        simulator.Advance(end - simulator.Time, cancellation);
        if (Interval is null && endsRow)
        {
            WriteRow();
        }
    }

    private void WriteHeader()
    {
        csv.Write(new Column("time", Origin is null ? "s" : null));
        foreach (var column in columns)
        {
            csv.Write(column.Heading);
        }

        csv.EndRow();
    }

    private void WriteRow()
    {
        if (Origin is { } origin)
        {
            csv.Write(origin + simulator.Time);
        }
        else
        {
            csv.Write(simulator.Time);
        }

        foreach (var (_, index, unit) in columns)
        {
            csv.Write(unit.FromSi(simulator[index], unit.ByMass ? simulator.MolarMassOf(index) : double.NaN));
        }

        csv.EndRow();
    }
}
