using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// F, which takes the unknowns' errors through one cycle. The first unknowns, the temperatures, each have a row that the
/// model gives. The others only fade.
/// </summary>
internal sealed class Transition(double[][] rows, double[] fading)
{
    public void Apply(Span<double> error)
    {
        Span<double> moved = stackalloc double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            moved[i] = Vectors.Dot(rows[i], error);
        }

        moved.CopyTo(error);
        for (int i = rows.Length; i < error.Length; i++)
        {
            error[i] *= fading[i];
        }
    }
}
