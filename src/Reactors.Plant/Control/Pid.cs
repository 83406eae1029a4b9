using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Control;

/// <summary>
/// The standard form, u = K (e + ∫e dt/Ti - Td dy/dt), with the derivative on the filtered measurement. The integral is a lag on
/// what the output achieved (external reset), so it cannot wind up beyond a limit, be that its own or its secondary's.
/// </summary>
internal struct Pid : IStateful
{
    // The derivative's filter is this many times faster than the derivative time.
    private const double FilterRatio = 10;

    private double reset, proportional, derivative, lastMeasurement;

    /// <summary>Begins so that this error gives this output.</summary>
    public Pid(PidTuning tuning, double output, double error, double measurement) =>
        (reset, lastMeasurement) = (output - tuning.Gain * error, measurement);

    /// <summary>The output before limits, one period of some seconds after the last.</summary>
    public double Demand(PidTuning tuning, double setPoint, double measurement, double seconds)
    {
        double filter = tuning.DerivativeTime / FilterRatio;
        derivative = (filter * derivative - tuning.Gain * tuning.DerivativeTime * (measurement - lastMeasurement)) / (filter + seconds);
        lastMeasurement = measurement;
        proportional = tuning.Gain * (setPoint - measurement);
        return proportional + derivative + reset;
    }

    /// <summary>Integrates over the period. Where the demand was achieved, that adds K e dt/Ti.</summary>
    public void Integrate(PidTuning tuning, double achieved, double seconds)
    {
        // A limit may cut a kick of the derivative, which must not then push the integral the other way.
        double gap = achieved - reset;
        double drive = Math.Clamp(gap - derivative, Math.Min(proportional, gap), Math.Max(proportional, gap));
        reset += drive * seconds / tuning.IntegralTime;
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("reset", ref reset);
        archive.Keep("proportional", ref proportional);
        archive.Keep("derivative", ref derivative);
        archive.Keep("lastMeasurement", ref lastMeasurement);
    }
}
