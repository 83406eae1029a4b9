using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Hydraulics;

/// <summary>A control valve for gas, by IEC 60534: w = A_v Y √(x p₁ ρ₁), with x = Δp/p₁ and Y = 1 - x/(3 x_T).</summary>
internal sealed class Valve(ValveSpec spec)
{
    public const string Name = "Valve";

    // A_v in m² for a K_v of 1 m³/h.
    private const double AreaPerKv = 1 / 36_000.0;

    // x_T, at which the flow chokes; a globe valve's.
    private const double ChokingRatio = 0.7;

    private const double Rangeability = 50;

    private double opening = spec.Opening;
    private double downstreamPressure = spec.DownstreamPressure;
    private double coefficient = spec.FlowCoefficient ?? 0;

    public bool IsSized => coefficient > 0;

    public IEnumerable<Signal> Signals() =>
    [
        new(Variable.Input("Opening", Quantity.Fraction, "Opening of the outlet valve", 0, 1), () => opening, value => opening = value),
        new(
            Variable.Input("DownstreamPressure", Quantity.Pressure, "Pressure behind the outlet valve", 1e4, 40e6),
            () => downstreamPressure, value => downstreamPressure = value),
        new(new("Kv", Quantity.Number, "Flow coefficient when fully open, m³/h"), () => coefficient),
    ];

    /// <summary>mol/s that it passes of the gas before it. Nothing flows back.</summary>
    public double Flow(in GasStream gas) => coefficient * FlowPerKv(gas, opening, downstreamPressure);

    /// <summary>Chooses the K_v with which the valve, as it is described, passes this stream.</summary>
    public void Size(in GasStream gas)
    {
        double size = gas.Flow / FlowPerKv(gas, spec.Opening, spec.DownstreamPressure);
        coefficient = size > 0 && double.IsFinite(size) ? size : throw new InvalidInputException(Invariant(
            $"{Name}: it cannot be sized for {gas.Flow:G4} mol/s at {gas.Pressure / 1e5:G4} bar. ")
            + "Give it a flow, an opening and a lower downstream pressure, or state its Kv.");
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("opening", ref opening);
        archive.Keep("downstreamPressure", ref downstreamPressure);
        archive.Keep("coefficient", ref coefficient);
    }

    private double FlowPerKv(in GasStream gas, double travel, double behind)
    {
        if (gas.Pressure <= behind)
        {
            return 0;
        }

        double share = spec.Characteristic == ValveCharacteristic.Linear
            ? travel
            : (Math.Pow(Rangeability, travel) - 1) / (Rangeability - 1);
        double ratio = Math.Min(1 - behind / gas.Pressure, ChokingRatio);
        double expansion = 1 - ratio / (3 * ChokingRatio);
        return AreaPerKv * share * expansion * gas.Pressure
            * Math.Sqrt(ratio / (IdealGas.GasConstant * gas.Temperature * gas.Composition.MolarMass()));
    }
}
