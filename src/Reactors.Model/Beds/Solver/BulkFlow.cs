using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>The overall mass balance: what a strip stores as its gas gets denser does not flow on.</summary>
internal sealed class BulkFlow(BedSpec spec, BedGrid grid)
{
    // s. With an imposed flow, the holdup follows P/RT with a lag, or noise on a pressure tag would be pumped through the bed.
    private const double DensityLag = 10;

    private readonly double gasShare = spec.VoidFraction + (1 - spec.VoidFraction) * spec.Catalyst.Porosity;
    private readonly double[] flux = new double[grid.Blocks * Lanes.Count + 1];
    private readonly double[] densityRise = grid.NewRow();

    /// <summary>N/Δz, mol/(m³ s), into the first strip.</summary>
    public double Inlet => flux[0];

    /// <summary>mol/s that leave the bed.</summary>
    public double OutletFlow => flux[grid.Strips] * grid.StripVolume;

    /// <summary>N/Δz, mol/(m³ s), at the inlet faces of a block.</summary>
    [MethodImpl(Lane.Inline)]
    public Lanes Into(int block) => new(flux, block * Lanes.Count);

    [MethodImpl(Lane.Inline)]
    public Lanes OutOf(int block) => new(flux, block * Lanes.Count + 1);

    /// <summary>Sets every density to P/RT and every flux to the inlet's, as in the steady state.</summary>
    public void Settle(BedState state, double[] pressure, double inletFlow)
    {
        flux.AsSpan().Fill(inletFlow / grid.StripVolume);
        for (int block = 0; block < grid.Blocks; block++)
        {
            state.Strips[block].Density = IdealDensity(state, pressure, block);
        }
    }

    /// <summary>Decides the fluxes and the rise in density of a step. Gas never flows backwards.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Plan(BedState state, double[] pressure, double inletFlow, double seconds)
    {
        double share = 1 - Math.Exp(-seconds / DensityLag), storage = gasShare / seconds, passing = inletFlow / grid.StripVolume;
        for (int block = 0; block < grid.Blocks; block++)
        {
            (share * (IdealDensity(state, pressure, block) - state.Strips[block].Density)).CopyTo(densityRise, block * Lanes.Count);
        }

        flux[0] = passing;
        for (int strip = 0; strip < densityRise.Length; strip++)
        {
            double stored = strip < grid.Strips ? double.MinNative(densityRise[strip] * storage, passing) : 0;
            densityRise[strip] = stored / storage;
            flux[strip + 1] = passing -= stored;
        }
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
    private static Lanes IdealDensity(BedState state, double[] pressure, int block) =>
        new Lanes(pressure, block * Lanes.Count) / (IdealGas.GasConstant * state.Strips[block].Gas.T);
}
