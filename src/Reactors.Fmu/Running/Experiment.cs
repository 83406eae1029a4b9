using Reactors.Model;

namespace Reactors.Fmu.Running;

internal enum Phase
{
    /// <summary>From instantiation to the end of initialisation: results are the steady state of the inputs.</summary>
    Initialising,
    Stepping,

    /// <summary>The last step failed. The next may mend its cause, and go on from where the model stopped.</summary>
    Failed,
    Terminated,
}

/// <summary>What an instance knows beside its simulator.</summary>
internal sealed class Experiment(InputLatch inputs) : IStateful
{
    public InputLatch Inputs => inputs;

    public Phase Phase { get; set; }

    /// <summary>s.</summary>
    public double StartTime { get; set; }

    /// <summary>s.</summary>
    public double StopTime { get; set; } = double.PositiveInfinity;

    public void Persist(ref StateArchive archive)
    {
        Phase = (Phase)archive.Kept("phase", (double)Phase);
        StartTime = archive.Kept("start", StartTime);
        StopTime = archive.Kept("stop", StopTime);
        archive.Keep("inputs", inputs);
    }
}
