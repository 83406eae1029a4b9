using Reactors.Estimation.Filtering;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Estimation.Unknowns;

/// <summary>What a plant file cannot know of a bed, how far off it is likely to be, and how it acts on the model.</summary>
internal sealed class BedUnknowns
{
    // A year: what is built into the plant or the rate law hardly changes.
    private const double Lasting = 8760;

    // The logarithm of the activity is a sum of these shapes over the relative depth. Sintering takes the whole bed, poisons
    // and dust take it from the inlet on, and uneven loading or flow leaves a gentle wave.
    private static readonly (string Name, Func<double, double> Shape, double Prior, double Hours, double Jump)[] ActivityShapes =
    [
        ("overall", _ => 1, 0.8, 4000, 0.2),
        ("inlet", depth => Front(depth, 0.08), 0.7, 1000, 0.7),
        ("top", depth => Front(depth, 0.2), 0.4, 1000, 0.5),
        ("upper half", depth => Front(depth, 0.45), 0.2, 1000, 0.3),
        ("tilt", depth => Math.Cos(Math.PI * depth), 0.15, 1000, 0),
        ("bow", depth => Math.Cos(2 * Math.PI * depth), 0.08, 1000, 0),
        ("wave", depth => Math.Cos(3 * Math.PI * depth), 0.05, 1000, 0),

        // What the rate law gets wrong comes and goes with the operating point.
        ("passing", _ => 1, 0.01, 0.5, 0),
    ];

    private readonly double[][] shapes;
    private readonly GasStream design;

    /// <param name="first">The place of its first unknown among all.</param>
    public BedUnknowns(BedSpec spec, GasStream designFeed, int first)
    {
        First = first;
        design = designFeed;
        shapes = [.. Enumerable.Range(0, spec.Strips).Select(strip => ShapesAt((strip + 0.5) / spec.Strips))];
        string key = $"{spec.Name} {Signature.Of(spec)}";
        All =
        [
            .. ActivityShapes.Select((shape, i) => new Unknown($"{key} activity {shape.Name}", shape.Prior, shape.Hours)
            {
                Label = i == 0 ? $"the activity of {spec.Name}" : null,
                Limit = 4,
                Jump = shape.Jump,
                Step = -0.08,
                Stride = 0.4,
            }),

            // Published activation energies of one kind of catalyst differ by some 15 kJ/mol, and their orders by some 0.3.
            new($"{key} activation energy", 15e3, Lasting)
            {
                Label = $"the activation energy of {spec.Name}", Limit = 70e3, Step = 5e3, Stride = 10e3,
            },
            new($"{key} heat capacity", 0.12, Lasting)
            {
                Label = $"the heat capacity of {spec.Name}", Limit = 0.8, Step = 0.08, Stride = 0.1,
            },

            // W/(m² K). Lagging passes about 1.
            new($"{key} heat loss", 1, Lasting) { Label = $"the heat loss of {spec.Name}", Limit = 20, Step = 10, Stride = 2 },

            // m. Uneven packing and flow smear a front over a few per cent of the bed.
            new($"{key} dispersion", 0.01 * spec.Length, Lasting)
            {
                Limit = 0.15 * spec.Length, IsPositive = true, Step = 0.003 * spec.Length, Stride = 0.02 * spec.Length,
            },
            Order($"{key} order in steam"),
            Order($"{key} order in CO"),
            Order($"{key} order in pressure"),
            Order($"{key} order in flow"),
        ];
    }

    /// <summary>The place of the overall activity, which the others follow.</summary>
    public int First { get; }

    public IReadOnlyList<Unknown> All { get; }

    /// <summary>Gives the bed the corrections that an estimate stands for, at the feed of the moment.</summary>
    public void Apply(Bed bed, ReadOnlySpan<double> estimate, in GasStream feed)
    {
        var own = estimate[First..];
        var rest = own[ActivityShapes.Length..];

        // A rate law of other orders than the plant file's looks like an activity that follows the feed.
        double following = feed.Pressure == 0 ? 0 : rest[4] * Departure(feed.Composition[Species.H2O], design.Composition[Species.H2O])
            + rest[5] * Departure(feed.Composition[Species.CO], design.Composition[Species.CO])
            + rest[6] * Departure(feed.Pressure, design.Pressure)
            + rest[7] * Departure(feed.Flow, design.Flow) / 2;
        var corrections = bed.Corrections;
        for (int strip = 0; strip < shapes.Length; strip++)
        {
            corrections.Activity[strip] = Math.Exp(Vectors.Dot(shapes[strip], own) + following);
        }

        corrections.ActivationEnergy = rest[0];
        corrections.HeatCapacity = Math.Exp(rest[1]);
        corrections.WallLoss = rest[2];
        corrections.Dispersion = rest[3];
    }

    private static Unknown Order(string key) => new(key, 0.3, Lasting) { Limit = 1.5, Step = 0.5, Stride = 0.2 };

    private static double Front(double depth, double reach) => 1 / (1 + Math.Pow(depth / reach, 3));

    private static double[] ShapesAt(double depth) => [.. ActivityShapes.Select(shape => shape.Shape(depth))];

    // ln(value / usual), but no further than a factor of two: a purge says nothing of the orders.
    private static double Departure(double value, double usual) => usual > 0 ? Math.Log(Math.Clamp(value / usual, 0.5, 2)) : 0;
}
