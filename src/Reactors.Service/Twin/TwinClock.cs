using Reactors.Plant.Simulation;

namespace Reactors.Service.Twin;

/// <summary>
/// Keeps a simulator at a multiple of real time. It advances in whole quanta, so the machine's load decides when a state is
/// reached, and never what that state is.
/// </summary>
internal sealed class TwinClock(Simulator simulator, TimeSpan quantum, TimeProvider time)
{
    // Real time. After this much work, clients' writes get their turn.
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(50);

    // Real seconds. A twin that is further behind than this has been asked for more than the machine can do.
    private const double LongestArrears = 2;

    private long? last;
    private double speed, owed;

    public double Speed
    {
        get => speed;
        set
        {
            Accrue();
            (speed, owed) = (value, Math.Min(owed, value > 0 ? quantum.TotalSeconds : 0));
        }
    }

    public bool IsDue => owed >= quantum.TotalSeconds;

    /// <summary>Works off the time that is owed, or as much of it as fits in one turn.</summary>
    /// <returns>False if it had to give some up.</returns>
    /// <exception cref="Model.ModelException">A step failed.</exception>
    public bool CatchUp()
    {
        Accrue();
        long start = time.GetTimestamp();
        for (; IsDue && time.GetElapsedTime(start) < Turn; owed -= quantum.TotalSeconds)
        {
            simulator.Advance(quantum);
        }

        double most = LongestArrears * speed + quantum.TotalSeconds;
        bool keptUp = owed <= most;
        owed = Math.Min(owed, most);
        return keptUp;
    }

    /// <summary>Forgets what is owed, while the plant cannot move.</summary>
    public void Wait() => (last, owed) = (null, 0);

    private void Accrue()
    {
        long now = time.GetTimestamp();
        owed += speed * time.GetElapsedTime(last ?? now, now).TotalSeconds;
        last = now;
    }
}
