namespace Reactors.Model.Units;

/// <summary>A cooler whose gas follows a set point: τ dT/dt = T_set - T.</summary>
internal sealed class ControlledCooler(CoolerSpec spec, SetTemperature control) : Cooler(spec)
{
    private double setPoint = control.Temperature;
    private double temperature = control.Temperature;

    public override IEnumerable<Signal> Signals() =>
    [
        new(
            Variable.Input("Temperature", Quantity.Temperature, "Set point of the cooled gas", 230, 1800),
            () => setPoint, value => setPoint = value),
        .. base.Signals(),
    ];

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("setPoint", ref setPoint);
        archive.Keep("temperature", ref temperature);
    }

    protected override double Cool(in GasStream through, double seconds) => Relax(ref temperature, setPoint, control.Lag, seconds);

    protected override double CooledTemperature(in GasStream through) => temperature;
}
