using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>All that a bed holds: mol between the pellets, in their pores and on their surface, and J.</summary>
internal readonly record struct Inventory(Composition Moles, double Energy)
{
    public static Inventory Of(BedSpec spec, BedEquations equations, BedState state)
    {
        var (grid, catalyst) = (equations.Grid, spec.Catalyst);
        var amounts = new BedState(grid);
        equations.Hold(state, amounts);
        Composition moles = default;
        double heat = 0, sites = catalyst.Density * catalyst.Kinetics.Capacity;
        for (int strip = 0; strip < grid.Strips; strip++)
        {
            var (block, lane) = BedGrid.Place(strip);
            ref readonly var held = ref amounts.Strips[block];
            Fields pellet = default;
            for (int m = 0; m < grid.Shells; m++)
            {
                var coverages = amounts.Shells.Of(block)[m].Coverages;
                var adsorbed = new Fields { H2O = coverages.Steam, H2 = coverages.Hydrogen };
                pellet += grid.ShellVolumes[m] * (equations.PelletCapacity * amounts.Shells.Of(block)[m].Pores + sites * adsorbed);
            }

            double pores = (1 - spec.VoidFraction) * catalyst.Porosity;
            moles += spec.VoidFraction * held.GasInerts.With(held.Gas.At(lane), lane);
            moles += pores * held.PoreInerts.With(1 / pores * pellet.At(lane), lane);
            heat += spec.VoidFraction * held.Gas.T[lane] + pellet.T[lane];
        }

        return new(grid.StripVolume * moles, grid.StripVolume * (heat + moles.Enthalpy(equations.Heat.Datum)));
    }
}
