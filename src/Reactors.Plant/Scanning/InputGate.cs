using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using static System.FormattableString;

namespace Reactors.Plant.Scanning;

/// <summary>Turns the input tags' readings into a set of values that the model accepts, holding the last good value of a bad one.</summary>
internal sealed class InputGate
{
    // The least sum of an analysis that is believed, and the share by which a fraction must move to count as part of the change.
    private const double LeastSum = 0.75;
    private const double Moved = 0.05;

    // Never settled: it only says what the inputs weigh and whether they go together.
    private readonly Train accepted;
    private readonly TimeSpan hold;
    private readonly double[] values;
    private readonly double[] stated;

    // Time since each input was last good, or null if it never was.
    private readonly TimeSpan?[] ages;
    private readonly int[] fractions;
    private readonly int[] others;

    // The fractions when they last summed to one, the share of the gas that no tag gives, and the sum while it falls short.
    private readonly double[] consistent;
    private readonly double untagged;
    private double? shortSum;

    public InputGate(PlantSpec plant)
    {
        accepted = new(plant.Train);
        hold = plant.Hold;
        Instruments = [.. plant.Inputs.Select(tag => new Instrument(tag, accepted))];
        values = [.. Instruments.Select(input => accepted[input.Index])];
        stated = [.. values];
        ages = new TimeSpan?[values.Length];
        var all = Enumerable.Range(0, values.Length).ToList();
        fractions = [.. all.Where(i => Feed.IsFraction(accepted.Variables[Instruments[i].Index]))];
        others = [.. all.Except(fractions)];
        consistent = [.. values];
        untagged = plant.Train.Feed.Composition.Total - fractions.Sum(i => values[i]);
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
        CheckSum();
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
        if (shortSum is { } sum)
        {
            report.Add(
                Status.OutOfSpecification,
                Invariant($"The feed's fractions sum to only {sum:0.##}. A gas that has no tag has probably risen."));
        }

        for (int i = 0; i < values.Length; i++)
        {
            var input = Instruments[i];
            if (input.Health == Health.Ok)
            {
                continue;
            }

            string consequence = (ages[i], IsLost(i)) switch
            {
                (null, true) => "Predictions start with its first good value.",
                (_, true) => Invariant($"It has been bad for more than {hold.TotalSeconds:0.#} s, so predictions have stopped."),
                _ => "Its last good value is held.",
            };
            report.Add(IsLost(i) ? Status.Failure : Status.OutOfSpecification, $"{input.Description}. {consequence}");
        }
    }

    private void CheckSum()
    {
        shortSum = null;
        if (accepted.InputProblem is not { } problem)
        {
            Array.ForEach(fractions, i => consistent[i] = Fraction(i));
            return;
        }

        // Fractions that move together and fall short show a gas that nobody measures, as when a reformer lets methane slip.
        double tagged = fractions.Sum(Fraction);
        bool moveTogether = fractions.Count(i => Math.Abs(Fraction(i) - consistent[i]) > Moved * consistent[i]) > 1;
        if (moveTogether && untagged > 1e-6 && tagged + untagged is >= LeastSum and < 1)
        {
            shortSum = tagged + untagged;
            Array.ForEach(fractions, i => accepted[Instruments[i].Index] = Fraction(i) / tagged * (1 - untagged));
            return;
        }

        foreach (int i in fractions.Where(i => Instruments[i].Health == Health.Ok))
        {
            Instruments[i].Reject(Health.Inconsistent, problem.TrimEnd('.'));
            accepted[Instruments[i].Index] = values[i];
        }

        double Fraction(int i) => accepted[Instruments[i].Index];
    }

    // A laboratory's last good result is expected to stand for a long time.
    private bool IsLost(int i) => Instruments[i] is { Health: not Health.Ok, Tag.HasOwnTimes: false }
        && (ages[i] is not { } age || age > hold || hold == TimeSpan.Zero);

    private void Offer(int[] group, ReadOnlySpan<TagReading> readings)
    {
        foreach (int i in group)
        {
            var input = Instruments[i];
            input.Take(readings[i], accepted.MolarMassOf(input.Index));
            if (readings[i].Kind == ReadingKind.Withdrawal)
            {
                accepted[input.Index] = stated[i];
            }
            else if (input.Health == Health.Ok && readings[i].Kind != ReadingKind.Idle)
            {
                accepted[input.Index] = input.Value;
            }
        }
    }
}
