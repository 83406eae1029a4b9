using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// F, which takes the unknowns' errors through a cycle. The first unknowns, the temperatures, each have a row that the
/// model gives. The others stay as they are.
/// </summary>
internal sealed class Transition(double[][] rows)
{
    private readonly double[][] rows = rows;

    public int Rows => rows.Length;

    public void Apply(Span<double> error)
    {
        Span<double> moved = stackalloc double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            moved[i] = Vectors.Dot(rows[i], error);
        }

        moved.CopyTo(error);
    }

    /// <summary>F for one or more cycles, by repeated squaring.</summary>
    public Transition Power(int cycles)
    {
        if (cycles == 1)
        {
            return this;
        }

        var half = Power(cycles / 2);
        var even = half.After(half);
        return cycles % 2 == 0 ? even : After(even);
    }

    private Transition After(Transition first) => new([.. rows.Select(row =>
    {
        double[] product = [.. row];
        Array.Clear(product, 0, Rows);
        for (int j = 0; j < Rows; j++)
        {
            Vectors.AddScaled(product, row[j], first.rows[j]);
        }

        return product;
    })]);
}
