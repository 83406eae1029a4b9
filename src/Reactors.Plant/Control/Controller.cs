using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Control;

/// <summary>What every controller of the twin has: a set point, a mode, a limited output and a place in a cascade.</summary>
internal abstract class Controller(ControllerSpec spec, bool hasPrimary) : IComponent
{
    private readonly string driving = $"{spec.Name} drives it; set {spec.Name}.Mode to 0 (manual) first";
    private Faceplate faceplate = new()
    {
        SetPoint = spec.SetPoint ?? double.NaN,
        Mode = (double)(spec.Mode ?? (hasPrimary ? Mode.Cascade : Mode.Auto)),
    };

    private int target, ownOutput;

    public ControllerSpec Spec => spec;

    public string Key { get; } = $"controller {spec.Name}";

    public TimeSpan Period => spec.Period;

    public Mode Mode => (Mode)faceplate.Mode;

    public double SetPoint => faceplate.SetPoint;

    /// <summary>What it sees of the controlled variable; NaN while an instrument is bad.</summary>
    public abstract double Measurement { get; }

    /// <summary>What the controlled variable really is.</summary>
    public abstract double Truth { get; }

    /// <summary>What is asked of the variable that it moves.</summary>
    public double Output => Plant.DemandOf(target);

    /// <summary>What that variable is, behind its actuator.</summary>
    public double Position => Plant[target];

    /// <summary>Whether it is in control, and its output at a limit.</summary>
    public bool IsSaturated => IsInControl && (Output <= spec.Output.Minimum || Output >= spec.Output.Maximum);

    /// <summary>Whether it is kept from acting in any mode, for a run to compare with.</summary>
    public bool IsOpen { get; set; }

    /// <summary>The controller whose set point it moves, or null.</summary>
    protected Controller? Secondary { get; private set; }

    protected IProcess Plant { get; private set; } = null!;

    private bool IsInControl => !IsOpen && Mode != Mode.Manual && Secondary is null or { Mode: Mode.Cascade };

    /// <summary>The components for a plant's controllers: each primary before its secondary, so that both act in one scan.</summary>
    public static Controller[] Build(IReadOnlyList<ControllerSpec> specs)
    {
        return [.. specs.OrderBy(Depth).Select(spec => Of(spec, PrimaryOf(spec) is not null))];

        static Controller Of(ControllerSpec spec, bool hasPrimary) =>
            spec is PidSpec pid ? new PidController(pid, hasPrimary) : new RatioController((RatioSpec)spec, hasPrimary);

        ControllerSpec? PrimaryOf(ControllerSpec spec) => specs.FirstOrDefault(other => other.Output.Name == spec.SetPointVariable.Name);

        int Depth(ControllerSpec spec) => PrimaryOf(spec) is { } primary ? 1 + Depth(primary) : 0;
    }

    public IEnumerable<Signal> Signals()
    {
        var modes = Variable.Input(
            $"{spec.Name}.Mode", Quantity.Number, hasPrimary ? "0 manual, 1 auto, 2 cascade" : "0 manual, 1 auto", 0, hasPrimary ? 2 : 1);
        yield return new(spec.SetPointVariable, () => SetPoint, value => faceplate.SetPoint = value, MolarMass);
        yield return new(
            new($"{spec.Name}.Measurement", spec.Controlled.Quantity, $"{spec.Controlled.Name}, as seen"),
            () => Measurement, null, MolarMass);
        yield return new(
            spec.Output with { Name = $"{spec.Name}.Output", Description = $"What is asked of {spec.Output.Name}" },
            () => Output, value => Plant.Set(target, value), () => Plant.MolarMassOf(target));
        yield return new(modes with { IsDiscrete = true }, () => faceplate.Mode, value => faceplate.Mode = value);

        double MolarMass() => Plant.Variables.IndexOf(spec.Controlled.Name) is >= 0 and var index ? Plant.MolarMassOf(index) : double.NaN;
    }

    public virtual void Connect(IProcess process)
    {
        Plant = process;
        (target, ownOutput) = (process.Variables.IndexOf(spec.Output.Name), process.Variables.IndexOf($"{spec.Name}.Output"));
        Secondary = process.Components.OfType<Controller>().FirstOrDefault(other => other.Spec.SetPointVariable.Name == spec.Output.Name);
    }

    // A primary starts first, and needs its secondary's set point.
    public virtual void Start()
    {
        Secondary?.Start();
        faceplate.SetPoint = double.IsNaN(SetPoint) ? Truth : SetPoint;
        faceplate.LastOutput = double.IsFinite(Measurement) ? Output : double.NaN;
    }

    public void Scan()
    {
        // With a bad measurement the output stays where it is.
        if (!IsInControl || !double.IsFinite(Measurement))
        {
            faceplate.LastOutput = double.NaN;
            return;
        }

        if (Output != faceplate.LastOutput)
        {
            Resume();
        }

        Plant.Drive(target, Act());
        faceplate.LastOutput = Output;
    }

    public string? Holds(int index) => IsInControl && (index == target || index == ownOutput) ? driving : null;

    public virtual void Persist(ref StateArchive archive)
    {
        archive.Keep("setPoint", ref faceplate.SetPoint);
        archive.Keep("mode", ref faceplate.Mode);
        archive.Keep("lastOutput", ref faceplate.LastOutput);
    }

    /// <summary>Takes over from the present output without a bump.</summary>
    protected abstract void Resume();

    /// <summary>The output for the next period, within the limits.</summary>
    protected abstract double Act();

    private struct Faceplate
    {
        public double SetPoint, Mode;

        /// <summary>What it asked for in its last scan; NaN if it was not in control.</summary>
        public double LastOutput;
    }
}
