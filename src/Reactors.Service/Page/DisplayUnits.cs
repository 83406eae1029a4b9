using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;

namespace Reactors.Service.Page;

/// <summary>The unit in which the page shows a variable: SI = value × <paramref name="Scale"/> + <paramref name="Offset"/>.</summary>
/// <param name="Resolution">The least change worth showing, in SI.</param>
internal sealed record DisplayUnit(string Symbol, double Scale, double Offset, double Resolution)
{
    public int Decimals => Math.Clamp((int)Math.Round(-Math.Log10(Resolution / Scale)), 0, 6);

    /// <summary>The unit of a difference between two values, such as a sigma or a residual.</summary>
    public DisplayUnit Difference => Offset == 0
        ? this
        : this with { Offset = 0, Symbol = Symbol == "°C" ? "K" : Symbol.TrimEnd('g', 'G', '(', ')', ' ') };

    public double FromSi(double value) => (value - Offset) / Scale;

    public double ToSi(double value) => value * Scale + Offset;
}

/// <summary>Chooses the units that the plant's own tags have, so that the page agrees with the control system beside it.</summary>
internal sealed class DisplayUnits(PlantSpec plant, Train train)
{
    // A tag in SI has most likely been left without a unit, and says nothing about what people read.
    private readonly (string Variable, Quantity Quantity, UnitOfMeasure Unit)[] stated =
    [
        .. from tag in plant.Inputs.Concat(plant.Measurements).Concat(plant.Outputs)
           let index = train.Variables.IndexOf(tag.Variable)
           where index >= 0 && tag.Unit is not { Scale: 1, Offset: 0, ByMass: false }
           select (tag.Variable, train.Variables[index].Quantity, tag.Unit),
    ];

    public DisplayUnit Of(Variable variable)
    {
        var unit = StatedFor(variable) ?? Dimension.Of(variable.Quantity).Display;
        double scale = unit.ByMass ? unit.Scale / train.MolarMassOf(train.Variables.IndexOf(variable.Name)) : unit.Scale;
        return new(Typeset(unit), scale, unit.Offset, ResolutionOf(variable.Quantity));
    }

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
        Quantity.Temperature or Quantity.Pressure or Quantity.PressureDifference or Quantity.Length => FirstOf(variable.Quantity),
        Quantity.TemperatureDifference => FirstOf(Quantity.Temperature) is { Scale: < 1 } fahrenheit ? new("°F", fahrenheit.Scale) : null,
        _ => stated.FirstOrDefault(tag => tag.Variable == variable.Name && (!tag.Unit.ByMass || IsPureFlow(tag.Variable))).Unit,
    };

    private UnitOfMeasure? FirstOf(Quantity quantity) => stated.FirstOrDefault(tag => tag.Quantity == quantity).Unit;

    private double ResolutionOf(Quantity quantity) => quantity switch
    {
        Quantity.Temperature or Quantity.TemperatureDifference => 0.1,
        Quantity.Fraction => 1e-4,
        Quantity.Pressure => 1e3,
        Quantity.PressureDifference or Quantity.ThermalConductance => 100,
        Quantity.Flow => 1e-3 * Math.Max(plant.Train.Feed.Flow + plant.Train.Feed.SteamFlow, 1e-6),
        Quantity.Time => 60,
        Quantity.Power => 1e4,
        _ => 0.01,
    };
}
