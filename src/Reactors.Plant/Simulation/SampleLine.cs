using Reactors.Model;

namespace Reactors.Plant.Simulation;

/// <summary>
/// A sampled analyser. A result appears a phase after each multiple of the period, and describes the gas drawn a delay earlier.
/// </summary>
internal sealed class SampleLine
{
    private const int MaxSamples = 1000;

    private readonly TimeSpan period, delay, phase;

    // The result on show and those on their way, each in the place of the period in which it is shown.
    private readonly double[] results;

    public SampleLine(TimeSpan period, TimeSpan delay, TimeSpan phase)
    {
        this.period = new(Math.Max(period.Ticks, delay.Ticks / MaxSamples));
        (this.delay, this.phase) = (delay, phase);
        results = new double[delay.Ticks / this.period.Ticks + 2];
    }

    public TimeSpan NextDraw(TimeSpan time) => Grid.Next(time + delay - phase, period) - delay + phase;

    public bool DrawsAt(TimeSpan time) => Grid.Contains(time + delay - phase, period);

    /// <summary>When the gas of the result on show was drawn.</summary>
    public TimeSpan DrawnAt(TimeSpan time) => Grid.Next(time - phase, period) - period + phase - delay;

    public void Draw(TimeSpan time, double value) => ShownAt(time + delay) = value;

    public void Fill(double value) => Array.Fill(results, value);

    public ref double ShownAt(TimeSpan time) =>
        ref results[(Grid.Slot(time - phase, period) % results.Length + results.Length) % results.Length];

    public void Persist(ref StateArchive archive) => archive.Keep("results", results);
}
