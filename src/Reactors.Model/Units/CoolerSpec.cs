namespace Reactors.Model.Units;

/// <summary>A cooler, with a bypass that joins its outlet again.</summary>
public sealed record CoolerSpec : UnitSpec
{
    public required Cooling Cooling { get; init; }

    /// <summary>The fraction of the gas that goes round the cooler. The handle <c>Bypass</c>.</summary>
    public double Bypass { get; init; }

    /// <summary>Pa, at any flow.</summary>
    public double PressureDrop { get; init; }
}

/// <summary>How a cooler takes heat from the gas that passes through it.</summary>
public abstract record Cooling
{
    private protected Cooling()
    {
    }

    internal abstract Cooler Build(CoolerSpec cooler);
}

/// <summary>A controlled cooler, whose gas follows a set point whatever duty that takes.</summary>
/// <param name="Temperature">K, before the bypass joins. The handle <c>Temperature</c>.</param>
/// <param name="Lag">s, the time constant.</param>
public sealed record SetTemperature(double Temperature, double Lag = 0) : Cooling
{
    internal override Cooler Build(CoolerSpec cooler) => new ControlledCooler(cooler, this);
}

/// <summary>An exchanger against a coolant of one temperature, such as boiling water.</summary>
/// <param name="UA">W/K, from gas to coolant. The handle <c>UA</c>.</param>
/// <param name="CoolantTemperature">K. The handle <c>CoolantTemperature</c>.</param>
/// <param name="MetalMass">kg of tubes.</param>
/// <param name="MetalHeatCapacity">J/(kg K); steel's unless given.</param>
public sealed record Exchanger(double UA, double CoolantTemperature, double MetalMass = 0, double MetalHeatCapacity = 500) : Cooling
{
    internal override Cooler Build(CoolerSpec cooler) => new HeatExchanger(cooler, this);
}
