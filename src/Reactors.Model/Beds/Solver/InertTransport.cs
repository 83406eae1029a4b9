using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// The balances of the inert species. They are linear, so one sweep from the inlet solves them: upwind strips, and in each a
/// pellet that fills by Glueckauf's linear driving force.
/// </summary>
internal sealed class InertTransport(BedSpec spec, BedGrid grid, BedCoefficients coefficients, BulkFlow flow)
{
    // The share of the fraction upstream that a strip's gas gets, and the share of the gas's that its pores get.
    private readonly double[] carried = grid.NewRow();
    private readonly StripArray<Lanes> fillings = new(grid.Strips);

    /// <param name="known">The amounts from which the implicit step starts.</param>
    /// <param name="perSecond">One over its length.</param>
    [MethodImpl(Lane.Kernel)]
    public void Solve(BedState state, BedState known, in Composition inlet, double perSecond)
    {
        double voids = spec.VoidFraction * perSecond, pores = (1 - spec.VoidFraction) * spec.Catalyst.Porosity * perSecond;

        // Glueckauf's path is a fifth of the radius, of which the film conductance already holds the outermost shell's part.
        double path = Math.Max(spec.PelletRadius / (5 * grid.SurfaceArea) - 1 / grid.ShellShapes[^1], 0);
        for (int block = 0; block < grid.Blocks; block++)
        {
            ref var strip = ref state.Strips[block];
            ref readonly var before = ref known.Strips[block];
            ref readonly var own = ref coefficients[block];

            // They diffuse as CO does.
            var exchange = own.Film.CO * own.Diffusion.CO / (own.Diffusion.CO + path * own.Film.CO);
            var poreWeight = Lanes.One / (pores * strip.Density + exchange);
            var filling = exchange * poreWeight;
            var gasWeight = Lanes.One / (strip.Density * (new Lanes(voids) + pores * filling) + flow.OutOf(block));
            fillings[block] = filling;
            (flow.Into(block) * gasWeight).CopyTo(carried, block * Lanes.Count);

            // For now without what flows in.
            for (int i = 0; i < Inerts.Count; i++)
            {
                strip.GasInerts[i] = (voids * before.GasInerts[i] + pores * filling * before.PoreInerts[i]) * gasWeight;
                strip.PoreInerts[i] = pores * poreWeight * before.PoreInerts[i];
            }
        }

        AddInflow(state, inlet);
        for (int block = 0; block < grid.Blocks; block++)
        {
            ref var strip = ref state.Strips[block];
            for (int i = 0; i < Inerts.Count; i++)
            {
                strip.GasInerts[i] = Lane.Flush(strip.GasInerts[i]);
                strip.PoreInerts[i] = Lane.Flush(strip.PoreInerts[i] + fillings[block] * strip.GasInerts[i]);
            }
        }
    }

    // The one part that must go from strip to strip. It is a pass of its own, so that the species' chains run side by side.
    [MethodImpl(Lane.Kernel)]
    private void AddInflow(BedState state, in Composition inlet)
    {
        Span<double> upstream = stackalloc double[Inerts.Count];
        for (int i = 0; i < Inerts.Count; i++)
        {
            upstream[i] = inlet[Inerts.All[i]];
        }

        for (int block = 0, first = 0; block < grid.Blocks; block++, first += Lanes.Count)
        {
            ref var inerts = ref state.Strips[block].GasInerts;
            var shares = carried.AsSpan(first, Lanes.Count);
            for (int i = 0; i < Inerts.Count; i++)
            {
                double fraction = upstream[i];
                if (fraction == 0 && inerts[i] == Lanes.Zero)
                {
                    continue;
                }

                var gas = Lane.Numbers(ref inerts[i]);
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    gas[lane] = fraction = double.MultiplyAddEstimate(shares[lane], fraction, gas[lane]);
                }

                upstream[i] = fraction;
            }
        }
    }
}
