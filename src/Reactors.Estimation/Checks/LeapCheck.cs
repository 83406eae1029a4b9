namespace Reactors.Estimation.Checks;

/// <summary>Follows an input that has leapt, until it has either lasted and is real, or come back and was a spike.</summary>
/// <param name="patience">s for which a leap must last.</param>
internal sealed class LeapCheck(double patience)
{
    private double last = double.NaN;
    private double before;
    private double leap;

    /// <summary>s since it last leapt; infinite if that was a spike.</summary>
    public double SinceLeap { get; private set; } = double.PositiveInfinity;

    public bool IsUnconfirmed => SinceLeap < patience;

    /// <summary>Whether it came back in the last scan.</summary>
    public bool WasSpike { get; private set; }

    /// <param name="reading">NaN for a bad one. What follows that has nothing to leap from.</param>
    /// <param name="least">The least change that is a leap.</param>
    /// <returns>Whether it has leapt just now.</returns>
    public bool Take(double reading, double seconds, double least)
    {
        WasSpike = IsUnconfirmed && Math.Abs(reading - before) < leap / 3;
        bool leaps = !IsUnconfirmed && Math.Abs(reading - last) > least;
        SinceLeap = WasSpike ? double.PositiveInfinity : SinceLeap + seconds;
        if (leaps)
        {
            before = last;
            leap = Math.Abs(reading - last);
            SinceLeap = 0;
        }

        last = reading;
        return leaps;
    }

    public void Forget()
    {
        last = double.NaN;
        SinceLeap = double.PositiveInfinity;
        WasSpike = false;
    }
}
