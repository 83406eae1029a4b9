using System.Runtime.CompilerServices;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>The derivative of <see cref="BedEquations"/>, factorised at a cost that is linear in strips × shells.</summary>
internal sealed class NewtonMatrix(BedEquations equations) : IStateful
{
    // A face depends on three strips in a row, so nudging every third strip at once tells their effects apart.
    private const int Colours = 3;
    private const double FractionNudge = 1e-9, KelvinNudge = 1e-6;

    private readonly BedGrid grid = equations.Grid;
    private readonly PelletElimination pellets = new(equations);
    private readonly GasElimination gas = new(equations.Grid.Strips);

    // faceWeights[c]: the derivative of each face by the one of its strips whose number, modulo three, is c.
    private readonly AxialLine[] faceWeights = [.. Enumerable.Range(0, Colours).Select(_ => new AxialLine(equations.Grid.Strips))];

    [MethodImpl(Lane.Kernel)]
    public void Factor(BedState state, BedState known, double perSecond)
    {
        FindFaceWeights(state);
        FaceFlux upstream = default;
        for (int block = 0, first = 0; block < grid.Blocks; block++, first += Lanes.Count)
        {
            ref readonly var strip = ref state.Strips[block];
            pellets.Factor(state, known, block, perSecond, out var local);
            var storage = equations.VoidFraction * perSecond * strip.Density;
            var stored = storage * equations.Heat.Gradient(strip.Gas, strip.GasInerts);
            local.AddToDiagonal(Fields.Of(storage, new(equations.Coefficients.WallConductance)));
            for (int j = 0; j < Fields.Count; j++)
            {
                local[j].T += stored[j];
            }

            var flow = equations.Flow.OutOf(block);
            var carried = flow * equations.Heat.Gradient(equations.Faces.Faces[first], strip.GasInerts);
            for (int lane = 0, k = first; lane < Lanes.Count && k < grid.Strips; lane++, k++)
            {
                var own = new FaceFlux(flow[lane], carried.At(lane));
                var diagonal = PointMatrix.From(local, lane) - (Derivative(upstream, k - 1, k) - Derivative(own, k, k));
                gas.Factor(k, Net(upstream, own, k, k - 2), Net(upstream, own, k, k - 1), diagonal, Net(upstream, own, k, k + 1));
                upstream = own;
            }
        }
    }

    /// <summary>Subtracts the solution for a residual from the state. The residual is used up.</summary>
    /// <returns>The largest correction, in multiples of the tolerances; NaN if the solution is not finite.</returns>
    public double Correct(BedState state, Residual residual, double fraction, double kelvin)
    {
        pellets.SweepOutwards(residual);
        gas.Solve(residual.Gas, reachesFar: !grid.IsUpwind, reachesNext: !grid.IsUpwind || equations.Coefficients.Conducts);

        // A NaN anywhere has reached the last strip by now.
        return double.IsFinite(residual.Gas.Point(grid.Strips - 1).T)
            ? pellets.SweepInwards(residual, state, fraction, kelvin)
            : double.NaN;
    }

    /// <inheritdoc cref="PelletElimination.DensityDrift"/>
    public double DensityDrift(BedState state) => pellets.DensityDrift(state);

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("pellets", pellets);
        archive.Keep("gas", gas);
    }

    // Of what leaves a strip less what enters it.
    private PointMatrix Net(in FaceFlux upstream, in FaceFlux own, int strip, int by) =>
        Derivative(own, strip, by) - Derivative(upstream, strip - 1, by);

    // Of the flux through a strip's outlet face, by the fields of another strip.
    [MethodImpl(Lane.Kernel)]
    private PointMatrix Derivative(in FaceFlux flux, int face, int by)
    {
        int lowest = Math.Min(face - 1, grid.Strips - Colours);
        if (face < 0 || by < Math.Max(lowest, 0) || by >= lowest + Colours)
        {
            return default;
        }

        var weight = faceWeights[by % Colours].Point(face);
        var species = flux.Flow * weight.Species;
        var heat = flux.Enthalpies.Species * weight.Species;
        double conduction = by == face || by == face + 1 ? (by == face ? 1 : -1) * equations.Coefficients.Conduction[face] : 0;
        PointMatrix derivative = default;
        derivative[0] = new(species[0], 0, 0, 0, heat[0]);
        derivative[1] = new(0, species[1], 0, 0, heat[1]);
        derivative[2] = new(0, 0, species[2], 0, heat[2]);
        derivative[3] = new(0, 0, 0, species[3], heat[3]);
        derivative[4] = new(0, 0, 0, 0, flux.Enthalpies.T * weight.T + conduction);
        return derivative;
    }

    // Leaves the faces as the state has them.
    [MethodImpl(Lane.Kernel)]
    private void FindFaceWeights(BedState state)
    {
        var values = equations.Faces;
        var nudge = Fields.Of(FractionNudge, KelvinNudge);
        for (int colour = 0; colour < Colours; colour++)
        {
            values.Load(state);
            for (int strip = colour; strip < grid.Strips; strip += Colours)
            {
                values.Means.SetPoint(strip, values.Means.Point(strip) + nudge.At(0));
            }

            equations.ReconstructFaces();
            for (int first = 0; first < grid.Strips; first += Lanes.Count)
            {
                faceWeights[colour][first] = values.Faces[first];
            }
        }

        equations.FindFaces(state);
        var perNudge = Fields.Of(1 / FractionNudge, 1 / KelvinNudge);
        foreach (var weights in faceWeights)
        {
            for (int first = 0; first < grid.Strips; first += Lanes.Count)
            {
                weights[first] = (weights[first] - values.Faces[first]) * perNudge;
            }
        }
    }

    // N/Δz through a face, and that times the gradient of the enthalpy there.
    private readonly record struct FaceFlux(double Flow, FieldPoint Enthalpies);
}
