using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using static System.FormattableString;

namespace Reactors.Plant.Scanning;

/// <summary>Turns the input tags' readings into a set of values that the model accepts, holding the last good value of a bad one.</summary>
internal sealed class InputGate
{
    // Never settled: it only says what the inputs weigh and whether they go together.
    private readonly Train accepted;
    private readonly TimeSpan hold;
    private readonly double[] values;

    // Time since each input was last good, or null if it never was.
    private readonly TimeSpan?[] ages;
    private readonly int[] fractions;
    private readonly int[] others;

    public InputGate(PlantSpec plant)
    {
        accepted = new(plant.Train);
        hold = plant.Hold;
        Instruments = [.. plant.Inputs.Select(tag => new Instrument(tag, accepted))];
        values = [.. Instruments.Select(input => accepted[input.Index])];
        ages = new TimeSpan?[values.Length];
        var all = Enumerable.Range(0, values.Length).ToList();
        fractions = [.. all.Where(i => Feed.IsFraction(accepted.Variables[Instruments[i].Index]))];
        others = [.. all.Except(fractions)];
    }

    public Instrument[] Instruments { get; }

    /// <summary>The last good value of each input tag, in SI.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>Whether every input is good, or bad for no longer than the plant's hold time.</summary>
    public bool IsUsable { get; private set; }

    public void Take(ReadOnlySpan<TagReading> readings, TimeSpan elapsed)
    {
        // Fractions come first, since a flow by mass needs the molar mass.
        Offer(fractions, readings);
        if (accepted.InputProblem is { } problem)
        {
            foreach (int i in fractions.Where(i => Instruments[i].Health == Health.Ok))
            {
                Instruments[i].Reject(Health.Inconsistent, problem.TrimEnd('.'));
                accepted[Instruments[i].Index] = values[i];
            }
        }

        Offer(others, readings);
        IsUsable = true;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = accepted[Instruments[i].Index];
            ages[i] = Instruments[i].Health == Health.Ok ? TimeSpan.Zero : ages[i] + elapsed;
            IsUsable &= !IsLost(i);
        }
    }

    /// <summary>kg/mol of what an input flow carries.</summary>
    public double MolarMassOf(int index) => accepted.MolarMassOf(index);

    public void Explain(StatusReport report)
    {
        for (int i = 0; i < values.Length; i++)
        {
            var input = Instruments[i];
            if (input.Health == Health.Ok)
            {
                continue;
            }

            string consequence = (ages[i], IsLost(i)) switch
            {
                (null, _) => "Predictions start with its first good value.",
                (_, true) => Invariant($"It has been bad for more than {hold.TotalSeconds:0.#} s, so predictions have stopped."),
                _ => "Its last good value is held.",
            };
            report.Add(IsLost(i) ? Status.Failure : Status.OutOfSpecification, $"{input.Description}. {consequence}");
        }
    }

    private bool IsLost(int i) => Instruments[i].Health != Health.Ok && (ages[i] is not { } age || age > hold || hold == TimeSpan.Zero);

    private void Offer(int[] group, ReadOnlySpan<TagReading> readings)
    {
        foreach (int i in group)
        {
            var input = Instruments[i];
            input.Take(readings[i], accepted.MolarMassOf(input.Index));
            if (input.Health == Health.Ok)
            {
                accepted[input.Index] = input.Value;
            }
        }
    }
}
