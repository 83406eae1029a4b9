using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>The overall mass balance: what a strip stores as its gas gets denser does not flow on.</summary>
internal sealed class BulkFlow(BedSpec spec, BedGrid grid, PressureProfile pressure)
{
    // s. With an imposed flow, the holdup follows P/RT with a lag, or noise on a pressure tag would be pumped through the bed.
    private const double DensityLag = 10;

    private readonly double gasShare = spec.VoidFraction + (1 - spec.VoidFraction) * spec.Catalyst.Porosity;
    private readonly double[] flux = new double[grid.Blocks * Lanes.Count + 1];
    private readonly double[] densityRise = grid.NewRow();

    /// <summary>Whether the holdup reaches P/RT by the end of every advance, as it must when pressures drive the flow.</summary>
    public bool FollowsPressure { get; set; }

    /// <summary>mol/s that leave the bed.</summary>
    public double OutletFlow => flux[grid.Strips] * grid.StripVolume;

    /// <summary>N/Δz, mol/(m³ s), at the inlet faces of a block.</summary>
    [MethodImpl(Lane.Inline)]
    public Lanes Into(int block) => new(flux, block * Lanes.Count);

    [MethodImpl(Lane.Inline)]
    public Lanes OutOf(int block) => new(flux, block * Lanes.Count + 1);

    /// <summary>Sets every density to P/RT and every flux to the inlet's, as in the steady state.</summary>
    public void Settle(BedState state, in GasStream inlet)
    {
        flux.AsSpan().Fill(inlet.Flow / grid.StripVolume);
        for (int block = 0; block < grid.Blocks; block++)
        {
            state.Strips[block].Density = IdealDensity(state, inlet, block);
        }
    }

    /// <summary>Decides the fluxes and the rise in density of a step. Gas never flows backwards.</summary>
    /// <param name="remaining">s until the end of the advance that this step is a part of.</param>
    [MethodImpl(Lane.Kernel)]
    public void Plan(BedState state, in GasStream inlet, double seconds, double remaining)
    {
        double share = FollowsPressure ? seconds / remaining : 1 - Math.Exp(-seconds / DensityLag);
        double storage = gasShare / seconds, passing = inlet.Flow / grid.StripVolume;
        for (int block = 0; block < grid.Blocks; block++)
        {
            (share * (IdealDensity(state, inlet, block) - state.Strips[block].Density)).CopyTo(densityRise, block * Lanes.Count);
        }

        flux[0] = passing;
        for (int strip = 0; strip < densityRise.Length; strip++)
        {
            double stored = strip < grid.Strips ? double.MinNative(densityRise[strip] * storage, passing) : 0;
            densityRise[strip] = stored / storage;
            flux[strip + 1] = passing -= stored;
        }
    }

    /// <summary>mol that the bed would take up in reaching P/RT with this inlet.</summary>
    public double Uptake(BedState state, in GasStream inlet)
    {
        double rise = 0;
        for (int block = 0; block < grid.Blocks; block++)
        {
            rise += Vector.Sum(grid.Real(block) & (IdealDensity(state, inlet, block) - state.Strips[block].Density));
        }

        return gasShare * grid.StripVolume * rise;
    }

    /// <summary>Gives the state a share of the planned rise.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Compress(BedState state, double share)
    {
        for (int block = 0; block < grid.Blocks; block++)
        {
            state.Strips[block].Density += share * new Lanes(densityRise, block * Lanes.Count);
        }
    }

    [MethodImpl(Lane.Inline)]
    private Lanes IdealDensity(BedState state, in GasStream inlet, int block) =>
        pressure.At(block, inlet) / (IdealGas.GasConstant * state.Strips[block].Gas.T);
}
