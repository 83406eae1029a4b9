using Reactors.Estimation.Assumptions;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Estimation.Unknowns;

/// <summary>What a plant file cannot know of a bed, and how it acts on the model.</summary>
internal sealed class BedUnknowns
{
    private readonly double[][] shapes;
    private readonly (int Unknown, Func<GasStream, double> Weight)[] swings;
    private readonly double designFlow;
    private readonly int energy, diffusivity, heatCapacity, wallLoss, equilibrium, dispersion, outletLag;

    /// <summary>Adds its unknowns to the layout.</summary>
    /// <param name="design">What enters the first bed at the plant file's inputs.</param>
    public BedUnknowns(BedSpec spec, GasStream design, bool hasResistance, Layout layout)
    {
        string owner = Owners.Bed(spec.Name);
        Name = spec.Name;
        designFlow = design.Flow;
        shapes = [.. Enumerable.Range(0, spec.Strips).Select(spec.CatalystSpan).Select(span => ShapesAt((span.From + span.To) / 2))];
        Activity = layout.Count;
        foreach (var (name, _, unknown) in Priors.ActivityShapes)
        {
            Add($"activity {name}", unknown, label: layout.Count == Activity ? "activity" : null);
        }

        energy = Constant("activation energy", Priors.ActivationEnergy);
        diffusivity = Constant("diffusivity", Priors.Diffusivity);
        heatCapacity = Constant("heat capacity", Priors.HeatCapacity);
        wallLoss = Constant("heat loss", Priors.HeatLoss);
        equilibrium = Constant("equilibrium constant", Priors.EquilibriumConstant);
        dispersion = Constant("dispersion", Priors.Dispersion(spec.Length));
        outletLag = Constant("outlet lag", Priors.OutletLag);
        Resistance = hasResistance ? Constant("resistance", Priors.Resistance) : -1;
        swings =
        [
            Order("steam", Priors.Order, gas => gas.Composition[Species.H2O]),
            Order("CO", Priors.Order, gas => gas.Composition[Species.CO]),
            Order("pressure", Priors.Order, gas => gas.Pressure),
            Order("flow", Priors.OrderInFlow, gas => gas.Flow),
            Swing("passing", Priors.PassingActivity, _ => 1),
        ];
        Upsets = new(spec, design, Activity, equilibrium, layout);

        int Add(string name, Unknown unknown, string? label) => layout.Add(unknown with
        {
            Key = $"{owner}/{name}",
            Label = label is null ? null : $"the {label} of {spec.Name}",
            Fault = unknown.Fault is { } fault ? fault with { Subject = spec.Name } : null,
        });

        int Constant(string name, Unknown unknown) => Add(name, unknown, label: name);

        (int, Func<GasStream, double>) Order(string name, Unknown unknown, Func<GasStream, double> of) =>
            Swing($"order in {name}", unknown, gas => LogRatio(of(gas), of(design)));

        (int, Func<GasStream, double>) Swing(string name, Unknown unknown, Func<GasStream, double> weight) =>
            (layout.AddLike(Activity, unknown with { Key = $"{owner}/{name}" }, weight), weight);
    }

    public string Name { get; }

    public int Strips => shapes.Length;

    /// <summary>The place of the logarithm of the overall activity.</summary>
    public int Activity { get; }

    /// <summary>The places of all that shapes the activity along the bed.</summary>
    public IEnumerable<int> ActivityShapes => Enumerable.Range(Activity, Priors.ActivityShapes.Length);

    /// <summary>Those of them that take the bed from its inlet on.</summary>
    public IEnumerable<int> Fronts => ActivityShapes.Skip(1).Take(Priors.FrontShapes);

    /// <summary>The place of the logarithm of the resistance to flow; -1 where no pressure is measured.</summary>
    public int Resistance { get; }

    public UpsetUnknowns Upsets { get; }

    /// <summary>How the logarithm of a strip's activity depends on each of the <see cref="ActivityShapes"/>.</summary>
    public ReadOnlySpan<double> ShapesOf(int strip) => shapes[strip];

    /// <summary>Gives the bed the corrections that an estimate stands for.</summary>
    /// <param name="inlet">What enters the first bed now.</param>
    public void Apply(Bed bed, ReadOnlySpan<double> estimate, in GasStream inlet)
    {
        double swing = estimate[Upsets.Activity];
        foreach (var (unknown, weight) in swings)
        {
            swing += estimate[unknown] * weight(inlet);
        }

        var corrections = bed.Corrections;
        for (int strip = 0; strip < shapes.Length; strip++)
        {
            corrections.Activity[strip] = Math.Exp(Vectors.Dot(shapes[strip], estimate[Activity..]) + swing);
        }

        corrections.ActivationEnergy = estimate[energy];
        corrections.Diffusivity = Math.Exp(estimate[diffusivity]);
        corrections.HeatCapacity = Math.Exp(estimate[heatCapacity]);
        corrections.WallLoss = estimate[wallLoss];
        corrections.LogEquilibrium = estimate[equilibrium] + estimate[Upsets.Equilibrium];
        corrections.Dispersion = estimate[dispersion];
        corrections.SupportMoles = estimate[outletLag] * designFlow;
        corrections.Resistance = Resistance < 0 ? 1 : Math.Exp(estimate[Resistance]);
        Upsets.Apply(bed, estimate);
    }

    private static double[] ShapesAt(double depth) => [.. Priors.ActivityShapes.Select(shape => shape.Shape(depth))];

    private static double LogRatio(double value, double usual) =>
        usual > 0 ? Math.Log(Math.Clamp(value / usual, 1 / Priors.OrderRange, Priors.OrderRange)) : 0;
}
