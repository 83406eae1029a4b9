using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;

namespace Reactors.Estimation.Unknowns;

/// <summary>A train that runs with an estimate's corrections. While these are zero it is the plain model.</summary>
internal sealed class CorrectedTrain : IStateful
{
    private readonly Layout layout;
    private readonly double[] estimate;

    // By the variable's place: each input as its meter or the plant file gives it.
    private readonly double[] stated;
    private readonly int[] feedFractions;
    private readonly int[] bypasses;
    private readonly Reformer? reformer;

    public CorrectedTrain(Train train, Layout layout)
    {
        (Train, this.layout) = (train, layout);
        estimate = new double[layout.Count];
        stated = [.. train.Variables.Select((variable, i) => variable.IsInput ? train[i] : double.NaN)];
        feedFractions = [.. Enumerable.Range(0, stated.Length).Where(i => Feed.IsFraction(train.Variables[i]))];
        bypasses = [.. train.Beds.Select(bed => train.Variables.IndexOf($"{bed.Name}.Bypass"))];
        reformer = train.Units.OfType<Reformer>().FirstOrDefault();
    }

    public Train Train { get; }

    /// <summary>The value of each unknown. The temperatures' stay zero, since their corrections pass into the beds.</summary>
    public Span<double> Estimate => estimate;

    /// <summary>How many numbers <see cref="Save"/> writes.</summary>
    public int StateLength => StateArchive.LengthOf(this) + layout.ModelCount;

    /// <summary>What enters the first bed, or would by the plant file before the train has settled.</summary>
    public GasStream Inlet => Train.Beds is [{ Inflow.Pressure: > 0 } first, ..] ? first.Inflow : layout.DesignInlet;

    /// <summary>Whether the plant has taken a bed out of service. A leak does not count.</summary>
    public bool IsOutOfService(int bed) => BypassLine.TakesOutOfService(stated[bypasses[bed]]);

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
        foreach (int fraction in feedFractions)
        {
            Train[fraction] = stated[fraction];
        }

        foreach (int bypass in bypasses)
        {
            Train[bypass] = stated[bypass];
        }

        foreach (var bias in layout.Inputs)
        {
            Set(bias.Variable, bias.Correct(stated[bias.Variable], estimate));
        }

        KeepSumOfFractions();
        reformer?.ExtraCarbon = estimate[layout.CarbonNumber];
        var inlet = Inlet;
        for (int b = 0; b < Train.Beds.Count; b++)
        {
            layout.Beds[b].Apply(Train.Beds[b], estimate, inlet);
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

    // The train refuses a sum far from one, so corrections must leave it alone, unless a species has room to make the balance.
    private void KeepSumOfFractions()
    {
        double statedSum = 0, sum = 0;
        foreach (int fraction in feedFractions)
        {
            statedSum += stated[fraction];
            sum += Train[fraction];
        }

        double wanted = Train.Spec.Feed.Balance is null ? statedSum : Math.Min(sum, Math.Max(statedSum, 1));
        foreach (int fraction in feedFractions)
        {
            Set(fraction, sum > 0 ? Train[fraction] * (wanted / sum) : 0);
        }
    }

    private void Set(int input, double value) =>
        Train[input] = Math.Clamp(value, Train.Variables[input].Minimum, Train.Variables[input].Maximum);
}
