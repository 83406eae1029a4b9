namespace Reactors.Model.Beds.Solver;

/// <summary>A sphere of radius one as a ladder of shells, from the centre outwards.</summary>
/// <param name="Volumes">Shares of the sphere.</param>
/// <param name="Conductances">Area over path and the sphere's volume, to the next shell; for the last one, to the surface.</param>
internal sealed record ShellLadder(double[] Volumes, double[] Conductances)
{
    /// <summary>The paper's equally thick shells.</summary>
    public static ShellLadder Equal(int count) => new(
        [.. Enumerable.Range(1, count).Select(m => (3.0 * m * (m - 1) + 1) / Math.Pow(count, 3))],
        [.. Enumerable.Range(1, count).Select(m => 3.0 * m * m / count * (m == count ? 2 : 1))]);

    /// <summary>
    /// The shells whose effectiveness factor is a Padé approximant of the true one, as in the optimal grids of Druskin and
    /// Knizhnerman. They cost what equal shells do and converge like Gaussian quadrature. One shell is Glueckauf's model.
    /// </summary>
    /// <remarks>
    /// With s the squared Thiele modulus, η = 1/(1 + a₁s/(1 + a₂s/(1 + …))) and a_k = 1/((2k+1)(2k+3)). Cut off after 2n-1 terms,
    /// that is e₁ᵀ(I + s LLᵀ)⁻¹e₁, where L is bidiagonal with the entries √a_k. Lanczos' process on (LLᵀ)⁻¹, started from
    /// (LLᵀ)⁻¹e₁, turns it into a ladder: each vector is a shell, from the surface inwards, whose volume is its first entry squared.
    /// </remarks>
    public static ShellLadder Gaussian(int count)
    {
        var ladder = new ShellLadder(new double[count], new double[count]);
        List<double[]> basis = [];
        double[] vector = [1, .. new double[count - 1]];
        double rootVolumeOutside = 1;
        for (int m = count - 1; m >= 0; m--)
        {
            vector = Solved(vector);

            // Once leaves rounding errors that grow with the number of shells.
            foreach (var earlier in basis.Concat(basis))
            {
                AddTo(vector, -Dot(vector, earlier), earlier);
            }

            double length = Math.Sqrt(Dot(vector, vector));
            vector = Array.ConvertAll(vector, entry => entry / length);
            basis.Add(vector);

            double rootVolume = Math.Abs(vector[0]);
            ladder.Volumes[m] = rootVolume * rootVolume;
            ladder.Conductances[m] = length * rootVolume * rootVolumeOutside;
            rootVolumeOutside = rootVolume;
        }

        return ladder;
    }

    // (LLᵀ)⁻¹ b.
    private static double[] Solved(double[] b)
    {
        static double Root(int k) => 1 / Math.Sqrt((2.0 * k + 1) * (2 * k + 3));

        var x = new double[b.Length];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (b[i] - (i > 0 ? Root(2 * i) * x[i - 1] : 0)) / Root(2 * i + 1);
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = (x[i] - (i < x.Length - 1 ? Root(2 * i + 2) * x[i + 1] : 0)) / Root(2 * i + 1);
        }

        return x;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void AddTo(double[] sum, double factor, double[] term)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }
}
