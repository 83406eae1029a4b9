using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Measurements;

/// <summary>
/// The past of one variable, for a result that comes late: what the model gave, and the error of that. The filter carries copies
/// of the error as further unknowns, and goes on correcting them, as a fixed-lag smoother does.
/// </summary>
internal sealed class VariableHistory
{
    private readonly int variable;
    private readonly int firstCopy;
    private readonly double spacing;
    private readonly double[] copyTimes = new double[Timing.PastCopies];

    // The model's past without its corrections, whose running sum is kept apart.
    private readonly DelayLine past;
    private double corrections;
    private int newestCopy;

    /// <param name="delay">s over which the copies are spread.</param>
    /// <param name="reach">s that it looks back.</param>
    public VariableHistory(int variable, double delay, double reach, Layout layout)
    {
        this.variable = variable;
        spacing = (delay + Timing.Cycle) / (copyTimes.Length - 1);
        past = new(reach + Timing.Cycle);
        firstCopy = layout.Count;
        Array.ForEach(copyTimes, _ => layout.Add(new(0) { Role = Role.Passing }));
    }

    /// <summary>s. All its times count from the same origin.</summary>
    public double Now { get; private set; }

    /// <summary>The time from which it knows anything.</summary>
    public double Start => past.Start;

    /// <summary>The sum of all corrections so far.</summary>
    public double Corrections => corrections;

    public void Add(double estimate, double seconds)
    {
        Now += seconds;
        past.Add(Now, estimate - corrections);
    }

    public void Correct(double change) => corrections += change;

    /// <summary>The mean and variance between two times of what the model gave, without any correction.</summary>
    public (double Mean, double Variance) Between(double from, double to) => past.Between(from, to);

    /// <summary>Finds how the variable at a past time depends on the unknowns.</summary>
    /// <returns>The sum of the corrections that apply to that time.</returns>
    public double At(double time, ExtendedKalmanFilter filter, Span<double> sensitivity)
    {
        int copy = Enumerable.Range(0, copyTimes.Length).MinBy(i => Math.Abs(copyTimes[i] - time));
        if (Math.Abs(copyTimes[copy] - time) < Now - time)
        {
            sensitivity[firstCopy + copy] = 1;
            return filter[firstCopy + copy];
        }

        filter.Jacobian.Variables[variable].CopyTo(sensitivity);
        return corrections;
    }

    /// <summary>Replaces the oldest copy with one of the present error, if that is due.</summary>
    public void EndCycle(ExtendedKalmanFilter filter)
    {
        if (Now - copyTimes[newestCopy] >= spacing)
        {
            newestCopy = (newestCopy + 1) % copyTimes.Length;
            copyTimes[newestCopy] = Now;
            filter.Remember(firstCopy + newestCopy, variable, corrections);
        }
    }

    public void Restart(double estimate)
    {
        corrections = 0;
        Array.Fill(copyTimes, double.NegativeInfinity);
        past.Clear();
        past.Add(Now, estimate);
    }
}
