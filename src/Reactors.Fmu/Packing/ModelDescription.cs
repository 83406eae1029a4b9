using System.Xml.Linq;
using Reactors.Model;
using Reactors.Plant.Measures;

namespace Reactors.Fmu.Packing;

/// <summary>modelDescription.xml of FMI 2.0, for co-simulation.</summary>
internal static class ModelDescription
{
    /// <summary>The library's file name, without its extension.</summary>
    public const string Identifier = "Reactors";

    public const string ErrorCategory = "logStatusError", WarningCategory = "logStatusWarning";

    /// <exception cref="ModelException">The plant has no steady state.</exception>
    public static XDocument Of(string name, Resources resources)
    {
        var simulator = resources.NewSimulator(TimeSpan.Zero);
        simulator.Start();
        var ports = new PortTable(simulator);
        double[] starts = ports.StartValues(simulator);
        Variable[] variables = [.. ports.All.Select(port => port.Variable)];
        int[] outputs = [.. variables.Index().Where(each => !each.Item.IsInput).Select(each => each.Index + 1)];
        return new(Element(
            "fmiModelDescription",
            Attributes(
                ("fmiVersion", "2.0"),
                ("modelName", name),
                ("guid", resources.GuidWith(ports)),
                ("description", "A simulated water-gas-shift train. All values are in SI."),
                ("generationTool", $"Reactors {typeof(ModelDescription).Assembly.GetName().Version!.ToString(3)}"),
                ("variableNamingConvention", "flat")),
            Element("CoSimulation", Attributes(
                ("modelIdentifier", Identifier),
                ("canHandleVariableCommunicationStepSize", true),
                ("canNotUseMemoryManagementFunctions", true),
                ("canGetAndSetFMUstate", true),
                ("canSerializeFMUstate", true))),
            Element("UnitDefinitions", variables.DistinctBy(UnitOf).Select(Unit)),
            Element("LogCategories", Category(ErrorCategory), Category(WarningCategory)),
            Element("DefaultExperiment", Attributes(("startTime", 0), ("stopTime", 3600), ("stepSize", simulator.Step.TotalSeconds))),
            Element("ModelVariables", variables.Select((variable, reference) => Scalar(variable, reference, starts[reference]))),
            Element(
                "ModelStructure",

                // An input acts from the next step on, so no output depends on it directly, and a loop round the FMU is not algebraic.
                Element("Outputs", outputs.Select(index => Element("Unknown", Attributes(("index", index), ("dependencies", ""))))),
                Element("InitialUnknowns", outputs.Select(index => Element("Unknown", Attributes(("index", index))))))));
    }

    private static XElement Category(string name) => Element("Category", Attributes(("name", name)));

    private static XElement Scalar(Variable variable, int reference, double start) => Element(
        "ScalarVariable",
        Attributes(
            ("name", variable.Name),
            ("valueReference", reference),
            ("description", variable.Description),
            ("causality", variable.IsInput ? "input" : "output"),
            ("variability", variable.IsDiscrete ? "discrete" : "continuous")),
        Element(
            "Real",
            Attributes(
                ("unit", UnitOf(variable)),
                ("relativeQuantity", variable.Quantity is Quantity.TemperatureDifference or Quantity.PressureDifference ? true : null)),
            variable.IsInput ? Attributes(("min", Finite(variable.Minimum)), ("max", Finite(variable.Maximum)), ("start", start)) : []));

    private static string UnitOf(Variable variable) => Dimension.Of(variable.Quantity).Si.Symbol;

    private static XElement Unit(Variable variable)
    {
        var (metre, kilogram, second, kelvin, mole) = PowersOf(variable.Quantity);
        (string Name, int Power)[] powers = [("kg", kilogram), ("m", metre), ("s", second), ("K", kelvin), ("mol", mole)];
        return Element(
            "Unit",
            Attributes(("name", UnitOf(variable))),
            Element("BaseUnit", powers.Where(each => each.Power != 0).Select(each => new XAttribute(each.Name, each.Power))));
    }

    private static Powers PowersOf(Quantity quantity) => quantity switch
    {
        Quantity.Number or Quantity.Fraction => default,
        Quantity.Temperature or Quantity.TemperatureDifference => new(Kelvin: 1),
        Quantity.Pressure or Quantity.PressureDifference => UnitAlgebra.Pressure,
        Quantity.Flow => UnitAlgebra.MolarFlow,
        Quantity.Length => new(Metre: 1),
        Quantity.Time => new(Second: 1),
        Quantity.Power => UnitAlgebra.Power,
        Quantity.ThermalConductance => UnitAlgebra.Power with { Kelvin = -1 },
        _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
    };

    private static double? Finite(double bound) => double.IsFinite(bound) ? bound : null;

    private static XElement Element(string name, params object[] content) => new(name, content);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object? Value)[] attributes) =>
        attributes.Where(each => each.Value is not null).Select(each => new XAttribute(each.Name, each.Value!));
}
