using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Description;

/// <summary>Chooses the units that the plant's own tags have, so that the page, tables and reports agree with the control system.</summary>
internal sealed class DisplayUnits
{
    // J/(mol K).
    private const double GasHeatCapacity = 35;

    private readonly Train train;
    private readonly (string Variable, Quantity Quantity, UnitOfMeasure Unit)[] stated;

    public DisplayUnits(PlantSpec plant)
    {
        train = new(plant.Train);

        // A tag in SI has most likely been left without a unit, and says nothing about what people read.
        stated =
        [
            .. from tag in plant.Instruments.Concat(plant.Outputs)
               let index = train.Variables.IndexOf(tag.Variable)
               where index >= 0 && tag.Unit is not { Scale: 1, Offset: 0, ByMass: false }
               select (tag.Variable, train.Variables[index].Quantity, tag.Unit),
        ];
    }

    /// <summary>W/K, roughly: what warms the plant's gas by one kelvin.</summary>
    public double PowerPerKelvin => GasHeatCapacity * UsualFlow;

    private double UsualFlow => Math.Max(train.Spec.Feed.TotalFlow, 1e-6);

    /// <summary>The unit of one of the train's variables.</summary>
    public DisplayUnit this[string variable] => Of(train.Variables[train.Variables.IndexOf(variable)]);

    public DisplayUnit Of(Variable variable)
    {
        variable = variable with { Name = LifeVariables.MeasuredAs(variable.Name) };
        var unit = StatedFor(variable) ?? Dimension.Of(variable.Quantity).Display;
        double scale = unit.ByMass ? unit.Scale / train.MolarMassOf(train.Variables.IndexOf(variable.Name)) : unit.Scale;
        return new(Typeset(unit), scale, unit.Offset, ResolutionOf(variable.Quantity));
    }

    /// <summary>The unit of a value that is no variable, such as a point of a profile.</summary>
    public DisplayUnit Of(Quantity quantity) => Of(new Variable("", quantity, ""));

    private static string Typeset(UnitOfMeasure unit) => unit switch
    {
        { Scale: 1, Offset: 273.15 } => "°C",
        { Scale: < 1, Offset: > 0 } => "°F",
        _ => unit.Label.Replace("m3", "m³"),
    };

    // The gas's molar mass moves with its composition. That of steam, water or oxygen alone does not.
    private static bool IsPureFlow(string variable) =>
        variable != "Feed.Flow" && !variable.EndsWith(".Outlet.Flow", StringComparison.Ordinal);

    // Temperatures share one unit, as they share plots; so do pressures. A flow or a fraction has that of its own tag.
    private UnitOfMeasure? StatedFor(Variable variable) => variable.Quantity switch
    {
        Quantity.Temperature or Quantity.Pressure or Quantity.Length => FirstOf(variable.Quantity),
        Quantity.PressureDifference => FirstOf(Quantity.PressureDifference) ?? PsiIfPressuresAre(),
        Quantity.TemperatureDifference => FirstOf(Quantity.Temperature) is { Scale: < 1 } fahrenheit ? new("°F", fahrenheit.Scale) : null,
        _ => stated.FirstOrDefault(tag => tag.Variable == variable.Name && (!tag.Unit.ByMass || IsPureFlow(tag.Variable))).Unit,
    };

    private UnitOfMeasure? PsiIfPressuresAre() =>
        Dimension.PressureDifference.Unit("psi") is { } psi && FirstOf(Quantity.Pressure)?.Scale == psi.Scale ? psi : null;

    private UnitOfMeasure? FirstOf(Quantity quantity) => stated.FirstOrDefault(tag => tag.Quantity == quantity).Unit;

    private double ResolutionOf(Quantity quantity) => quantity switch
    {
        Quantity.Temperature or Quantity.TemperatureDifference => 0.1,
        Quantity.Fraction => 1e-4,
        Quantity.Pressure => 1e3,
        Quantity.PressureDifference or Quantity.ThermalConductance => 100,
        Quantity.Flow => 1e-3 * UsualFlow,
        Quantity.Time => 60,
        Quantity.Power => 0.2 * PowerPerKelvin,
        _ => 0.01,
    };
}
