using Reactors.Model.Beds;
using Reactors.Model.Beds.Solver;
using Reactors.Model.Kinetics;
using Reactors.Model.Simd;
using Lanes = System.Numerics.Vector<double>;

namespace Reactors.Model.Tests.Beds;

public class JacobianTests
{
    // The matrix exists only in factorised form. If it is the residual's derivative, then solving it for the residual's central
    // difference along a random direction gives that direction back.
    [Theory]
    [InlineData(AxialScheme.Muscl, 13, false)]
    [InlineData(AxialScheme.Muscl, 3, true)]
    [InlineData(AxialScheme.Muscl, 2, false)]
    [InlineData(AxialScheme.Upwind, 13, true)]
    [InlineData(AxialScheme.Upwind, 1, false)]
    public void The_Newton_matrix_matches_finite_differences(AxialScheme scheme, int strips, bool powerLaw)
    {
        const double PerSecond = 0.5, Nudge = 1e-6;
        var law = new PowerLaw
        {
            ReferenceTemperature = 654,
            ReferencePressure = 30e5,
            Reaction = new(0.1, 110e3),
            OrderH2O = 0,
            OrderCO2 = -0.4,
        };
        var spec = Cases.Hts with
        {
            Scheme = scheme,
            Strips = strips,
            Wall = new(300, 600),
            Transport = new() { AxialConductivity = 500 },
            Catalyst = powerLaw ? Catalyst.FeCr with { Kinetics = law } : Catalyst.FeCr,
        };
        var corrections = new BedCorrections(strips);
        var equations = new BedEquations(spec, new(spec, corrections), corrections);
        var grid = equations.Grid;
        BedState state = new(grid), known = new(grid), moved = new(grid);
        var inlet = new GasStream(640, 28e5, 1500, Cases.Syngas.Composition);
        state.Fill(inlet);
        Move(state, grid, seed: 1, size: 0.02);
        equations.SetBoundaries(inlet, 600);
        equations.Coefficients.Update(state, inlet, double.PositiveInfinity);
        equations.Flow.Plan(state, inlet with { Pressure = 29e5 }, 2, 2);
        equations.SettleCoverages(state);
        equations.Hold(state, known);
        var matrix = new NewtonMatrix(equations);
        matrix.Factor(state, known, PerSecond);

        // Each correction is state - J⁻¹ residual. Their difference is J⁻¹ of the residuals' difference.
        BedState[] corrected = [new(grid), new(grid)];
        foreach (var (side, result) in new[] { 1, -1 }.Zip(corrected))
        {
            var residual = new Residual(grid);
            moved.CopyFrom(state);
            Move(moved, grid, seed: 2, size: side * Nudge);
            equations.Evaluate(moved, known, PerSecond, residual);
            result.CopyFrom(moved);
            matrix.Correct(result, residual, 1, 1);
        }

        // So a right matrix takes both sides to the same place, coverages included.
        for (int block = 0; block < grid.Blocks; block++)
        {
            AssertSame(corrected[0].Strips[block].Gas, corrected[1].Strips[block].Gas);
            for (int m = 0; m < grid.Shells; m++)
            {
                var (first, second) = (corrected[0].Shells.Of(block)[m], corrected[1].Shells.Of(block)[m]);
                AssertSame(first.Pores, second.Pores);
                AssertSame(Of(first.Coverages), Of(second.Coverages));
            }
        }

        static Fields Of(Coverages coverages) => new() { H2O = coverages.Steam, H2 = coverages.Hydrogen };

        static void AssertSame(Fields first, Fields second) =>
            Assert.InRange(Lane.Largest((first - second).Size(Nudge, 1000 * Nudge)), 0, 1e-3);
    }

    // By up to the size in each fraction, and a thousand times that in kelvin.
    private static void Move(BedState state, BedGrid grid, int seed, double size)
    {
        var random = new Random(seed);
        for (int strip = 0; strip < grid.Strips; strip++)
        {
            var (block, lane) = BedGrid.Place(strip);
            Scatter(ref state.Strips[block].Gas, lane);
            foreach (ref var shell in state.Shells.Of(block))
            {
                Scatter(ref shell.Pores, lane);
            }
        }

        void Scatter(ref Fields fields, int lane)
        {
            for (int j = 0; j < Fields.Count; j++)
            {
                ref Lanes field = ref fields[j];
                Lane.Numbers(ref field)[lane] += size * (j == Fields.Count - 1 ? 1000 : 1) * (2 * random.NextDouble() - 1);
            }
        }
    }
}
