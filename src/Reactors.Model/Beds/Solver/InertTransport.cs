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
    /// <param name="known">The amounts from which the implicit step starts.</param>
    /// <param name="perSecond">One over its length.</param>
    [MethodImpl(Lane.Kernel)]
    public void Solve(BedState state, BedState known, in Composition inlet, double perSecond)
    {
        double voids = spec.VoidFraction * perSecond, pores = (1 - spec.VoidFraction) * spec.Catalyst.Porosity * perSecond;

        // Glueckauf's path is a fifth of the radius, of which the film conductance already holds the outermost shell's part.
        double path = Math.Max(spec.PelletRadius / (5 * grid.SurfaceArea) - 1 / grid.ShellShapes[^1], 0);
        Span<double> upstream = stackalloc double[Inerts.Count];
        for (int i = 0; i < Inerts.Count; i++)
        {
            upstream[i] = inlet[Inerts.All[i]];
        }

        for (int block = 0; block < grid.Blocks; block++)
        {
            ref var strip = ref state.Strips[block];
            ref readonly var before = ref known.Strips[block];
            ref readonly var own = ref coefficients[block];

            // They diffuse as CO does.
            var exchange = own.Film.CO * own.Diffusion.CO / (own.Diffusion.CO + path * own.Film.CO);
            var poreWeight = Lanes.One / (pores * strip.Density + exchange);
            var gasWeight = Lanes.One / (strip.Density * (new Lanes(voids) + pores * exchange * poreWeight) + flow.OutOf(block));
            var carried = flow.Into(block) * gasWeight;
            int lanes = Math.Clamp(grid.Strips - block * Lanes.Count, 0, Lanes.Count);
            for (int i = 0; i < Inerts.Count; i++)
            {
                var kept = (voids * before.GasInerts[i] + pores * exchange * poreWeight * before.PoreInerts[i]) * gasWeight;
                var gas = Lane.Numbers(ref strip.GasInerts[i]);
                double fraction = upstream[i];
                for (int lane = 0; lane < lanes; lane++)
                {
                    gas[lane] = fraction = carried[lane] * fraction + kept[lane];
                }

                upstream[i] = fraction;
            }

            for (int i = 0; i < Inerts.Count; i++)
            {
                strip.GasInerts[i] = Lane.Flush(strip.GasInerts[i]);
                strip.PoreInerts[i] = Lane.Flush((pores * before.PoreInerts[i] + exchange * strip.GasInerts[i]) * poreWeight);
            }
        }
    }
}
