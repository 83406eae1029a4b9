using Reactors.Thermo;

namespace Reactors.Model.Units;

/// <summary>Gas in plug flow along metal tubes, with a coolant of one temperature behind them.</summary>
/// <remarks>
/// The tubes are cut into cells, each with half the resistance on either side of its metal:
/// C_m dT_m/dt = ε F c_p (T_gas - T_m) - G (T_m - T_coolant), with G = 2 UA/cells and ε = 1 - exp(-G/(F c_p)).
/// </remarks>
internal sealed class HeatExchanger(CoolerSpec spec, Exchanger design) : Cooler(spec)
{
    // With these, the steady effectiveness is within 0.0005 of 1 - exp(-NTU).
    private const int Cells = 16;

    private readonly double[] metal = new double[Cells];
    private readonly double cellHeatCapacity = design.MetalMass * design.MetalHeatCapacity / Cells;
    private double ua = design.UA;
    private double coolant = design.CoolantTemperature;
    private double coolantDuty;

    /// <summary>J in the metal, counted from 0 K.</summary>
    public double StoredHeat => cellHeatCapacity * metal.Sum();

    private double FilmConductance => 2 * ua / Cells;

    public override IEnumerable<Signal> Signals() =>
    [
        new(
            Variable.Input("CoolantTemperature", Quantity.Temperature, "Coolant temperature", 230, 1800),
            () => coolant, value => coolant = value),
        new(Variable.Input("UA", Quantity.ThermalConductance, "Conductance from gas to coolant", 0, 1e9), () => ua, value => ua = value),
        .. base.Signals(),
        new(new("CoolantDuty", Quantity.Power, "Heat given to the coolant"), () => coolantDuty),
    ];

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("ua", ref ua);
        archive.Keep("coolant", ref coolant);
        archive.Keep("coolantDuty", ref coolantDuty);
        archive.Keep("metal", metal);
    }

    protected override double Cool(in GasStream through, double seconds)
    {
        double heatCapacity = MeanHeatCapacity(through);
        double effectiveness = Effectiveness(through.Flow * heatCapacity);
        double gasSide = effectiveness * through.Flow * heatCapacity;
        double bothSides = gasSide + FilmConductance;
        double gas = through.Temperature;
        coolantDuty = 0;
        foreach (ref double cell in metal.AsSpan())
        {
            double target = bothSides > 0 ? (gasSide * gas + FilmConductance * coolant) / bothSides : coolant;
            double mean = Relax(ref cell, target, cellHeatCapacity / bothSides, seconds);
            gas -= effectiveness * (gas - mean);
            coolantDuty += FilmConductance * (mean - coolant);
        }

        return AfterLosing(through, heatCapacity * (through.Temperature - gas));
    }

    protected override double CooledTemperature(in GasStream through)
    {
        double heatCapacity = MeanHeatCapacity(through);
        double effectiveness = Effectiveness(through.Flow * heatCapacity);
        double gas = through.Temperature;
        foreach (double cell in metal)
        {
            gas -= effectiveness * (gas - cell);
        }

        return AfterLosing(through, heatCapacity * (through.Temperature - gas));
    }

    // The gas loses exactly the enthalpy, J/mol, that the metal gained, although its heat capacity is not constant.
    private static double AfterLosing(in GasStream gas, double enthalpy) =>
        gas.Composition.TemperatureAt(gas.Composition.Enthalpy(gas.Temperature) - enthalpy);

    private double Effectiveness(double capacityFlow) => capacityFlow > 0 ? 1 - Math.Exp(-FilmConductance / capacityFlow) : 1;

    // Between inlet and coolant, so that an endless exchanger ends at the coolant's temperature.
    private double MeanHeatCapacity(in GasStream gas) => Math.Abs(gas.Temperature - coolant) < 1
        ? gas.Composition.HeatCapacity((gas.Temperature + coolant) / 2)
        : (gas.Composition.Enthalpy(gas.Temperature) - gas.Composition.Enthalpy(coolant)) / (gas.Temperature - coolant);
}
