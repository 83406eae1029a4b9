using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Estimation.Unknowns;

/// <summary>What a plant file cannot know of a bed, how far off it is likely to be, and how it acts on the model.</summary>
internal sealed class BedUnknowns
{
    // Hours. The constants stand in for all that the model lacks, so they change with the operating point, if slowly.
    private const double Lasting = 200;

    // The logarithm of the activity is a sum of these shapes over the relative depth. Sintering takes the whole bed, poisons
    // and dust take it from the inlet on, and uneven loading or flow leaves a gentle wave.
    private static readonly (string Name, Func<double, double> Shape, double Prior, double Hours, double Jump)[] Shapes =
    [
        ("overall", _ => 1, 0.8, 12_000, 0.2),
        ("inlet", depth => Front(depth, 0.08), 0.7, 3000, 0.7),
        ("top", depth => Front(depth, 0.18), 0.4, 3000, 0.5),
        ("upper third", depth => Front(depth, 0.32), 0.25, 3000, 0.4),
        ("upper half", depth => Front(depth, 0.5), 0.2, 3000, 0.3),
        ("tilt", depth => Math.Cos(Math.PI * depth), 0.15, 3000, 0),
        ("bow", depth => Math.Cos(2 * Math.PI * depth), 0.08, 3000, 0),
        ("wave", depth => Math.Cos(3 * Math.PI * depth), 0.05, 3000, 0),
    ];

    // A rate law of other orders than the plant file's looks like an activity that follows the feed. Published orders of one
    // kind of catalyst differ by some 0.3. What else the law gets wrong comes and goes within the hour.
    private static readonly (string Name, Func<GasStream, GasStream, double> Weight, double Prior, double Hours)[] Swings =
    [
        ("order in steam", (feed, design) => Departure(feed.Composition[Species.H2O], design.Composition[Species.H2O]), 0.3, Lasting),
        ("order in CO", (feed, design) => Departure(feed.Composition[Species.CO], design.Composition[Species.CO]), 0.3, Lasting),
        ("order in pressure", (feed, design) => Departure(feed.Pressure, design.Pressure), 0.3, Lasting),
        ("order in flow", (feed, design) => Departure(feed.Flow, design.Flow), 0.15, Lasting),
        ("passing", (_, _) => 1, 0.003, 0.5),
    ];

    private readonly double[][] shapes;
    private readonly GasStream design;
    private readonly int energy, heatCapacity, wallLoss, dispersion, equilibrium, firstSwing;

    /// <summary>Adds its unknowns to the layout.</summary>
    public BedUnknowns(BedSpec spec, GasStream designFeed, Layout layout)
    {
        string key = Owners.Bed(spec.Name);
        (Activity, design) = (layout.Count, designFeed);
        shapes = [.. Enumerable.Range(0, spec.Strips).Select(strip => ShapesAt((strip + 0.5) / spec.Strips))];
        foreach (var (name, _, prior, hours, jump) in Shapes)
        {
            string? label = layout.Count == Activity ? $"the activity of {spec.Name}" : null;
            layout.Add(new($"{key}/activity {name}", prior, hours) { Label = label, Limit = 5, Jump = jump, Step = -0.01, Stride = 0.4 });
        }

        // J/mol. Published activation energies of one kind of catalyst differ by some 15 kJ/mol.
        energy = layout.Add(Constant("activation energy", prior: 15e3, limit: 80e3));
        heatCapacity = layout.Add(Constant("heat capacity", prior: 0.12, limit: 1) with { ActsOnMovement = true });

        // W/(m² K). Lagging passes about 1.
        wallLoss = layout.Add(Constant("heat loss", prior: 1, limit: 20));

        // Real gas, and gas that channels past the catalyst, move the equilibrium by a few per cent.
        equilibrium = layout.Add(Constant("equilibrium constant", prior: 0.04, limit: 0.6) with { Hours = Accuracy.Hours });

        // m. Uneven packing and flow smear a front over a few per cent of the bed.
        dispersion = layout.Add(
            Constant("dispersion", prior: 0.01 * spec.Length, limit: 0.2 * spec.Length) with { IsPositive = true, ActsOnMovement = true });

        firstSwing = layout.Count;
        foreach (var (name, _, prior, hours) in Swings)
        {
            layout.Add(new($"{key}/{name}", prior, hours) { Limit = 1.5, Stride = 0.4 });
        }

        Unknown Constant(string name, double prior, double limit) =>
            new($"{key}/{name}", prior, Lasting) { Label = $"the {name} of {spec.Name}", Limit = limit, Step = prior / 8, Stride = prior };
    }

    /// <summary>The place of the logarithm of the overall activity.</summary>
    public int Activity { get; }

    /// <summary>The places of all that shapes the activity along the bed.</summary>
    public IEnumerable<int> ActivityShapes => Enumerable.Range(Activity, Shapes.Length);

    /// <summary>Gives the bed the corrections that an estimate stands for, at the feed of the moment.</summary>
    public void Apply(Bed bed, ReadOnlySpan<double> estimate, in GasStream feed)
    {
        double swing = 0;
        for (int i = 0; i < Swings.Length; i++)
        {
            swing += estimate[firstSwing + i] * Swings[i].Weight(feed, design);
        }

        var corrections = bed.Corrections;
        for (int strip = 0; strip < shapes.Length; strip++)
        {
            corrections.Activity[strip] = Math.Exp(Vectors.Dot(shapes[strip], estimate[Activity..]) + swing);
        }

        corrections.ActivationEnergy = estimate[energy];
        corrections.HeatCapacity = Math.Exp(estimate[heatCapacity]);
        corrections.WallLoss = estimate[wallLoss];
        corrections.LogEquilibrium = estimate[equilibrium];
        corrections.Dispersion = estimate[dispersion];
    }

    /// <summary>Fills in the sensitivities to the swings, which are that to the overall activity times their weights.</summary>
    public void Complete(double[][] rows, in GasStream feed)
    {
        for (int i = 0; i < Swings.Length; i++)
        {
            double weight = Swings[i].Weight(feed, design);
            foreach (double[] row in rows)
            {
                row[firstSwing + i] = weight * row[Activity];
            }
        }
    }

    private static double Front(double depth, double reach) => 1 / (1 + Math.Pow(depth / reach, 4));

    private static double[] ShapesAt(double depth) => [.. Shapes.Select(shape => shape.Shape(depth))];

    // ln(value / usual), but no further than a factor of two: a purge says nothing of the orders.
    private static double Departure(double value, double usual) => usual > 0 ? Math.Log(Math.Clamp(value / usual, 0.5, 2)) : 0;
}
