using Reactors.Thermo;

namespace Reactors.Model.Units;

/// <summary>What all coolers share: the bypass, the pressure drop and the duty.</summary>
internal abstract class Cooler(CoolerSpec spec) : Unit(spec.Name)
{
    private readonly FixedPressureDrop drop = new(spec.PressureDrop);
    private double bypass = spec.Bypass;

    // The means of the last step.
    private double duty;
    private GasStream cooled;

    /// <summary>Whether a separator follows, whose drain and duty then count what condenses here.</summary>
    public bool IsDrained { get; set; }

    public override IEnumerable<Signal> Signals() =>
    [
        new(Variable.Input("Bypass", Quantity.Fraction, "Gas that goes round the cooler", 0, 1), () => bypass, value => bypass = value),
        new(new("Duty", Quantity.Power, "Heat taken from the gas"), () => duty),
    ];

    // An endless step reaches the steady state, and has it as its mean.
    public sealed override void Settle(in GasStream inlet) => Advance(inlet, double.PositiveInfinity);

    public sealed override GasStream Advance(in GasStream inlet, double seconds)
    {
        var through = Through(inlet);
        cooled = through with { Temperature = Cool(through, seconds) };
        duty = through.EnthalpyFlow - cooled.EnthalpyFlow;
        return Rejoin(inlet, cooled.Temperature);
    }

    public sealed override GasStream Outlet(in GasStream inlet) => Rejoin(inlet, CooledTemperature(Through(inlet)));

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("bypass", ref bypass);
        archive.Keep("duty", ref duty);
        archive.Keep("cooled", ref cooled);
    }

    public sealed override void Warn(ICollection<string> warnings)
    {
        if (!IsDrained)
        {
            Condensation.Warn(Name, cooled, warnings);
        }

        drop.Warn(Name, cooled, warnings);
    }

    /// <summary>Takes a first-order lag exactly through a step with a constant target, and returns its mean over the step.</summary>
    protected static double Relax(ref double value, double target, double timeConstant, double seconds)
    {
        double span = seconds / timeConstant;
        if (!double.IsFinite(span))
        {
            return value = target;
        }

        double gap = value - target;
        value = target + gap * Math.Exp(-span);
        return target + gap * (span < 1e-5 ? 1 - span / 2 : (1 - Math.Exp(-span)) / span);
    }

    /// <summary>Advances, and returns the mean temperature, K, of the gas that passed through.</summary>
    protected abstract double Cool(in GasStream through, double seconds);

    /// <summary>K, of the gas that passes through at this instant.</summary>
    protected abstract double CooledTemperature(in GasStream through);

    private GasStream Through(in GasStream inlet) => inlet with { Flow = (1 - bypass) * inlet.Flow, Pressure = drop.Behind(inlet) };

    private GasStream Rejoin(in GasStream inlet, double cooledTemperature)
    {
        var gas = inlet.Composition;
        double temperature = bypass == 0
            ? cooledTemperature
            : gas.TemperatureAt(bypass * gas.Enthalpy(inlet.Temperature) + (1 - bypass) * gas.Enthalpy(cooledTemperature));
        return inlet with { Temperature = temperature, Pressure = drop.Behind(inlet) };
    }
}
