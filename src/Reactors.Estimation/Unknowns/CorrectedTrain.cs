using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>A train that runs with an estimate's corrections. While these are zero it is the plain model.</summary>
internal sealed class CorrectedTrain : IStateful
{
    private readonly Layout layout;
    private readonly double[] estimate;

    // By the variable's place: each input as its meter or the plant file gives it.
    private readonly double[] stated;
    private readonly int[] feedFractions;
    private readonly GasStream designFeed;

    public CorrectedTrain(Train train, Layout layout)
    {
        (Train, this.layout) = (train, layout);
        estimate = new double[layout.Count];
        stated = [.. train.Variables.Select((variable, i) => variable.IsInput ? train[i] : double.NaN)];
        feedFractions = [.. Enumerable.Range(0, stated.Length).Where(i => Feed.IsFraction(train.Variables[i]))];
        designFeed = new Feed(train.Spec.Feed).Stream;
    }

    public Train Train { get; }

    /// <summary>The value of each unknown. The temperatures' stay zero, since their corrections pass into the beds.</summary>
    public Span<double> Estimate => estimate;

    /// <summary>How many numbers <see cref="Save"/> writes.</summary>
    public int StateLength => StateArchive.LengthOf(this) + layout.ModelCount;

    /// <summary>Takes an input as its meter gives it, unless that is NaN. <see cref="Apply"/> hands it on.</summary>
    public void State(int variable, double reading) => stated[variable] = double.IsNaN(reading) ? stated[variable] : reading;

    /// <summary>Adds to the unknowns, each within its limit, and brings the model into line.</summary>
    public void Correct(ReadOnlySpan<double> correction)
    {
        for (int b = 0; b < Train.Beds.Count; b++)
        {
            layout.Temperatures[b].Shift(Train.Beds[b], correction);
        }

        for (int i = layout.TemperatureCount; i < correction.Length; i++)
        {
            estimate[i] = layout[i].Clamp(estimate[i] + correction[i]);
        }

        Apply();
    }

    /// <summary>Puts the train at the steady state of its inputs and the estimate.</summary>
    public void Settle()
    {
        Apply();
        Train.Settle();
    }

    /// <summary>Gives the train its corrected inputs, and the beds their corrections.</summary>
    public void Apply()
    {
        double statedSum = 0;
        foreach (int fraction in feedFractions)
        {
            Train[fraction] = stated[fraction];
            statedSum += stated[fraction];
        }

        foreach (var bias in layout.Inputs)
        {
            Set(bias.Variable, bias.Correct(stated[bias.Variable], estimate[bias.Index]));
        }

        // The train normalises the fractions, but refuses a sum far from one, so corrections must leave the sum alone.
        double sum = 0;
        foreach (int fraction in feedFractions)
        {
            sum += Train[fraction];
        }

        foreach (int fraction in feedFractions)
        {
            Set(fraction, sum > 0 ? Train[fraction] * (statedSum / sum) : 0);
        }

        for (int b = 0; b < Train.Beds.Count; b++)
        {
            layout.Beds[b].Apply(Train.Beds[b], estimate, Train.Streams[0].Pressure > 0 ? Train.Streams[0] : designFeed);
        }
    }

    /// <summary>The beds' profiles as the values of the temperature unknowns' nodes.</summary>
    public void ReadTemperatures(Span<double> nodes)
    {
        for (int b = 0; b < Train.Beds.Count; b++)
        {
            layout.Temperatures[b].Project(Train.Beds[b], nodes);
        }
    }

    /// <summary>Writes the train, its stated inputs, and the unknowns that act on it.</summary>
    public void Save(Span<double> state)
    {
        StateArchive.Save(this, state);
        estimate.AsSpan(0, layout.ModelCount).CopyTo(state[^layout.ModelCount..]);
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        StateArchive.Restore(this, state);
        state[^layout.ModelCount..].CopyTo(estimate);
    }

    /// <summary>Without the unknowns, which a checkpoint keeps with their covariance.</summary>
    public void Persist(ref StateArchive archive)
    {
        archive.Keep("model", Train);
        for (int i = 0; i < stated.Length; i++)
        {
            if (Train.Variables[i].IsInput)
            {
                archive.Keep(Train.Variables[i].Name, ref stated[i]);
            }
        }
    }

    private void Set(int input, double value) =>
        Train[input] = Math.Clamp(value, Train.Variables[input].Minimum, Train.Variables[input].Maximum);
}
