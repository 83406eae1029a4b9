namespace Reactors.Model.Beds;

/// <summary>A layer with the vessel's grid, wall and correlations, and its place in the bed.</summary>
/// <param name="FirstStrip">The number of its first strip in the bed.</param>
/// <param name="Top">m from the top of the bed.</param>
internal readonly record struct LayerPlace(BedSpec Spec, int FirstStrip, double Top);

// A bed of layers has the length and the strips of them all, and the catalyst, pellets and activity of its main charge.
public sealed partial record BedSpec
{
    // A bed of layers gives each these strips at least, and shares the spare ones among its catalysts by their lengths.
    private const int CatalystStrips = 8;
    private const int InertStrips = 4;
    private const int SpareStrips = 32;

    /// <summary>From the inlet, each as a bed of its own; or none, if the bed is one charge.</summary>
    internal IReadOnlyList<BedSpec> Layers { get; private init; } = [];

    /// <summary>Its layers, or itself.</summary>
    internal IReadOnlyList<BedSpec> Charges => Layers.Count > 0 ? Layers : [this];

    /// <summary>The thickest layer that is not inert, or the bed itself.</summary>
    internal BedSpec MainCharge => Charges.Where(charge => !IsInert(charge)).MaxBy(charge => charge.Length)!;

    /// <param name="layers">At least one has an activity.</param>
    internal static BedSpec Of(string name, IReadOnlyList<BedSpec> layers)
    {
        var bed = layers[0] with { Layers = layers };
        return bed.MainCharge with
        {
            Name = name,
            Layers = layers,
            Length = layers.Sum(layer => layer.Length),
            Strips = SpareStrips + layers.Sum(bed.LeastStrips),
            ActivityProfile = [],
            Ageing = null,
        };
    }

    /// <summary>Whether one of its layers only holds heat and resists the flow, as support balls do.</summary>
    internal bool IsInert(BedSpec charge) => Layers.Count > 0 && charge.Activity == 0;

    /// <summary>The same bed, with another law for each of <see cref="Charges"/>.</summary>
    internal BedSpec WithAgeing(Func<BedSpec, AgeingLaw?> law) => Layers.Count > 0
        ? this with { Layers = [.. Layers.Select(layer => layer.WithAgeing(law))] }
        : this with { Ageing = law(this) };

    /// <summary>Each of <see cref="Charges"/> as it lies in the vessel.</summary>
    internal IEnumerable<LayerPlace> Places()
    {
        int first = 0;
        double top = 0;
        foreach (var (i, charge) in Charges.Index())
        {
            int strips = StripsAbove(i + 1) - first;
            var spec = charge with
            {
                Strips = strips,
                Shells = Shells,
                Scheme = Scheme,
                Wall = Wall,
                Transport = Transport,
                EquationOfState = EquationOfState,
            };
            yield return new(spec, first, top);
            first += strips;
            top += charge.Length;
        }
    }

    /// <summary>Where a strip begins and ends, as shares of the bed's length.</summary>
    internal (double From, double To) Span(int strip) => Span(strip, countsInerts: true);

    /// <summary>Where a strip begins and ends, as shares of the catalyst alone. An inert strip ends where it begins.</summary>
    internal (double From, double To) CatalystSpan(int strip) => Span(strip, countsInerts: false);

    /// <summary>The share of a zone between two relative depths that lies in a strip.</summary>
    internal double ShareIn(int strip, double from, double to) =>
        Math.Max(Math.Min(to, Span(strip).To) - Math.Max(from, Span(strip).From), 0) / (to - from);

    private (double From, double To) Span(int strip, bool countsInerts)
    {
        if (Layers.Count == 0)
        {
            return ((double)strip / Strips, (strip + 1.0) / Strips);
        }

        double from = 0, to = 0, whole = 0;
        for (int i = 0; i < Layers.Count; i++)
        {
            double length = countsInerts || !IsInert(Layers[i]) ? Layers[i].Length : 0;
            double first = StripsAbove(i), strips = StripsAbove(i + 1) - first;
            from += length * Math.Clamp((strip - first) / strips, 0, 1);
            to += length * Math.Clamp((strip + 1 - first) / strips, 0, 1);
            whole += length;
        }

        return (from / whole, to / whole);
    }

    private int LeastStrips(BedSpec layer) => IsInert(layer) ? InertStrips : CatalystStrips;

    // Another grid than the usual one gives each layer one strip, and then the usual shares of the rest.
    private int StripsAbove(int layer)
    {
        if (layer >= Layers.Count)
        {
            return Strips;
        }

        double least = 0, leastAbove = 0, catalyst = 0, catalystAbove = 0;
        for (int i = 0; i < Layers.Count; i++)
        {
            (leastAbove, catalystAbove) = i == layer ? (least, catalyst) : (leastAbove, catalystAbove);
            least += LeastStrips(Layers[i]) - 1;
            catalyst += IsInert(Layers[i]) ? 0 : Layers[i].Length;
        }

        double share = (leastAbove + SpareStrips * catalystAbove / catalyst) / (least + SpareStrips);
        return layer + (int)Math.Round(share * (Strips - Layers.Count));
    }
}
