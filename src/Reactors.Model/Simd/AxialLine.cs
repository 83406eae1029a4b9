using System.Runtime.CompilerServices;

namespace Reactors.Model.Simd;

/// <summary>
/// <see cref="Fields"/> along the bed, stored so that a block can start at any strip: that is how a strip sees its neighbours.
/// Strip -1 lies before the inlet, and there is room beyond the outlet.
/// </summary>
internal sealed class AxialLine(int strips)
{
    private const int Margin = StripArray.Group;

    private readonly double[] co = Row(strips), h2o = Row(strips), co2 = Row(strips), h2 = Row(strips), thermal = Row(strips);

    /// <summary>The last field of each strip.</summary>
    public ReadOnlySpan<double> Thermals => thermal.AsSpan(Margin, strips);

    /// <summary>The block that starts at a strip.</summary>
    public Fields this[int strip]
    {
        [MethodImpl(Lane.Inline)]
        get => new(new(co, strip + Margin), new(h2o, strip + Margin), new(co2, strip + Margin), new(h2, strip + Margin), Thermal(strip));

        [MethodImpl(Lane.Inline)]
        set
        {
            value.CO.CopyTo(co, strip + Margin);
            value.H2O.CopyTo(h2o, strip + Margin);
            value.CO2.CopyTo(co2, strip + Margin);
            value.H2.CopyTo(h2, strip + Margin);
            value.T.CopyTo(thermal, strip + Margin);
        }
    }

    [MethodImpl(Lane.Inline)]
    public Lanes Thermal(int strip) => new(thermal, strip + Margin);

    [MethodImpl(Lane.Inline)]
    public FieldPoint Point(int strip) =>
        new(co[strip + Margin], h2o[strip + Margin], co2[strip + Margin], h2[strip + Margin], thermal[strip + Margin]);

    [MethodImpl(Lane.Inline)]
    public void SetPoint(int strip, in FieldPoint value)
    {
        co[strip + Margin] = value.Species[0];
        h2o[strip + Margin] = value.Species[1];
        co2[strip + Margin] = value.Species[2];
        h2[strip + Margin] = value.Species[3];
        thermal[strip + Margin] = value.T;
    }

    private static double[] Row(int strips) => new double[StripArray.Padded(strips) + 2 * Margin];
}
