using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Kinetics;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// The pellets' part of the Newton matrix. A shell touches only its neighbours, so the shells are eliminated from the centre
/// outwards, and what is left is one 5 × 5 block on the gas of the same strip.
/// </summary>
/// <remarks>
/// With B_m a shell's own block and C_m its conductances outwards, S_m = B_m - C_m-1 S_m-1⁻¹ C_m-1. Going out,
/// z_m = S_m⁻¹ (r_m + C_m-1 z_m-1); coming back, δ_m = z_m + S_m⁻¹ C_m δ_m+1, where the last shell's neighbour is the gas.
/// </remarks>
internal sealed class PelletElimination(BedEquations equations) : IStateful
{
    // Steps of the difference quotients that differentiate the rate law.
    private const double FractionNudge = 1e-7, KelvinNudge = 1e-4;

    private readonly StripArray<ShellFactors> factors = new(equations.Grid.Strips, equations.Grid.Shells);
    private readonly StripArray<Lanes> factoredDensity = new(equations.Grid.Strips);

    // One shell with each field nudged in turn, and then as it is; and as often what it starts from.
    private readonly StripArray<Shell> trials = new(1, Fields.Count + 1), trialsBefore = new(1, Fields.Count + 1);

    /// <param name="onGas">What the eliminated pellet adds to its gas's block.</param>
    [MethodImpl(Lane.Kernel)]
    public void Factor(BedState state, BedState known, int block, double perSecond, out FieldMatrix onGas)
    {
        ref readonly var own = ref equations.Coefficients[block];
        var shells = state.Shells.Of(block);
        var storage = perSecond * equations.PelletCapacity * Fields.Of(state.Strips[block].Density, Lanes.One);
        factoredDensity[block] = state.Strips[block].Density;
        onGas = default;
        for (int m = 0; m < shells.Length; m++)
        {
            ref var shell = ref factors.Of(block)[m];
            double volume = equations.Grid.ShellVolumes[m];
            shell.Conductance = equations.Conductance(own, m);
            shell.Inverse = onGas;
            shell.Inverse.AddToDiagonal(volume * storage + shell.Conductance);
            AddReaction(ref shell, own.Rate, shells[m], known.Shells.Of(block)[m], perSecond, volume * equations.PelletDensity);
            shell.Inverse.Invert();
            for (int j = 0; j < Fields.Count; j++)
            {
                onGas[j] = -shell.Conductance[j] * shell.Conductance * shell.Inverse[j];
            }

            onGas.AddToDiagonal(shell.Conductance);
        }
    }

    /// <summary>Replaces the shells' residuals by z, and adds their effect to the gas's.</summary>
    [MethodImpl(Lane.Kernel)]
    public void SweepOutwards(Residual residual)
    {
        for (int block = 0; block < equations.Grid.Blocks; block++)
        {
            var shells = factors.Of(block);
            var z = residual.Shells.Of(block);
            Fields passed = default;
            for (int m = 0; m < shells.Length; m++)
            {
                var solved = shells[m].Inverse * (z[m] + passed);
                z[m] = solved;
                passed = shells[m].Conductance * solved;
            }

            residual.Gas[block * Lanes.Count] += passed;
        }
    }

    /// <summary>Given the gas's correction, finds the shells' and subtracts both from the state.</summary>
    /// <returns>The largest correction, in multiples of the tolerances.</returns>
    [MethodImpl(Lane.Kernel)]
    public double SweepInwards(Residual solved, BedState state, double fraction, double kelvin)
    {
        Lanes largest = default;

        // From the outlet, whose factors the sweep outwards has just left in the cache.
        for (int block = equations.Grid.Blocks - 1; block >= 0; block--)
        {
            var shellFactors = factors.Of(block);
            var z = solved.Shells.Of(block);
            var shells = state.Shells.Of(block);
            var correction = solved.Gas[block * Lanes.Count];
            ref var strip = ref state.Strips[block];

            // The correction is one of amounts. Scaled to the present density, it keeps the atoms that the old matrix counted.
            var back = Fields.Of(-factoredDensity[block] / strip.Density, -Lanes.One);
            strip.Gas = strip.Gas.Plus(back, correction).Flushed();
            largest = Vector.MaxNative(largest, correction.Size(fraction, kelvin));
            for (int m = shells.Length - 1; m >= 0; m--)
            {
                ref readonly var factor = ref shellFactors[m];
                ref var shell = ref shells[m];
                correction = z[m] + factor.Inverse * (factor.Conductance * correction);
                shell.Pores = shell.Pores.Plus(back, correction).Flushed();
                shell.Coverages = new(
                    Lane.Flush(shell.Coverages.Steam - factor.Steam.Dot(correction)),
                    Lane.Flush(shell.Coverages.Hydrogen - factor.Hydrogen.Dot(correction)));
                largest = Vector.MaxNative(largest, correction.Size(fraction, kelvin));
            }
        }

        return Lane.Largest(largest);
    }

    /// <summary>The largest share by which a strip's density differs from that in the matrix.</summary>
    [MethodImpl(Lane.Kernel)]
    public double DensityDrift(BedState state)
    {
        Lanes drift = default;
        for (int block = 0; block < equations.Grid.Blocks; block++)
        {
            drift = Vector.MaxNative(drift, Vector.Abs(factoredDensity[block] / state.Strips[block].Density - Lanes.One));
        }

        return Lane.Largest(drift);
    }

    public void Persist(ref StateArchive archive)
    {
        factors.Persist(ref archive, "factors");
        factoredDensity.Persist(ref archive, "factoredDensity");
    }

    [MethodImpl(Lane.Kernel)]
    private void AddReaction(
        ref ShellFactors factor, in RateConditions conditions, in Shell shell, in Shell before, double perSecond, double catalystMass)
    {
        var nudges = Fields.Of(FractionNudge, KelvinNudge);
        var nudged = trials.Of(0);
        var starts = trialsBefore.Of(0);
        for (int j = 0; j < nudged.Length; j++)
        {
            nudged[j].Pores = shell.Pores;
            starts[j].Coverages = before.Coverages;
        }

        for (int j = 0; j < Fields.Count; j++)
        {
            nudged[j].Pores[j] += nudges[j];
        }

        var rates = equations.React(conditions, nudged, starts, perSecond);
        ref readonly var coverages = ref nudged[Fields.Count].Coverages;
        var sources = equations.Sources(rates[Fields.Count], before.Coverages, coverages, perSecond);
        for (int j = 0; j < Fields.Count; j++)
        {
            double perNudge = j < Fields.SpeciesCount ? 1 / FractionNudge : 1 / KelvinNudge;
            ref readonly var moved = ref nudged[j].Coverages;
            factor.Inverse[j] -= catalystMass * perNudge * (equations.Sources(rates[j], before.Coverages, moved, perSecond) - sources);
            factor.Steam[j] = perNudge * (moved.Steam - coverages.Steam);
            factor.Hydrogen[j] = perNudge * (moved.Hydrogen - coverages.Hydrogen);
        }
    }

    private struct ShellFactors
    {
        public FieldMatrix Inverse;
        public Fields Conductance;

        // The coverages' derivatives by the fields.
        public Fields Steam, Hydrogen;
    }
}
