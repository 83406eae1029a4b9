using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Control;

internal sealed class PidController(PidSpec spec, bool hasPrimary) : Controller(spec, hasPrimary)
{
    private Pid pid;
    private int reading, truth;

    public override double Measurement => Plant[reading];

    public override double Truth => Plant[truth];

    public override void Connect(IProcess process)
    {
        base.Connect(process);
        (reading, truth) = (process.Variables.IndexOf(spec.Measurement.Reading), process.Variables.IndexOf(spec.Controlled.Name));
    }

    // As if it had been in control at the steady state, so that another set point is a step.
    public override void Start()
    {
        base.Start();
        pid = new(spec.Tuning, Output, 0, Measurement);
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("pid", ref pid);
    }

    protected override void Resume() => pid = new(spec.Tuning, Output, SetPoint - Measurement, Measurement);

    protected override double Act()
    {
        double seconds = Period.TotalSeconds;
        double output = Math.Clamp(pid.Demand(spec.Tuning, SetPoint, Measurement, seconds), spec.Output.Minimum, spec.Output.Maximum);
        double achieved = Secondary is { IsSaturated: true, Measurement: not double.NaN } ? Secondary.Measurement : output;
        pid.Integrate(spec.Tuning, achieved, seconds);
        return output;
    }
}
