using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Beds.Solver;

/// <summary>What crossed a bed's bounds during a time: mol of each species, and J.</summary>
/// <param name="Enthalpy">Of the gas that left, including the enthalpies of formation.</param>
internal record struct Discharge(Composition Moles, double Enthalpy, double WallLoss);

/// <summary>
/// Advances a bed by Alexander's two-stage SDIRK method, which is second order and L-stable, and whose stages share one matrix.
/// A step is halved while its error is too large, so that the matrix serves for many steps of one length.
/// </summary>
internal sealed class TimeStepper(string name, BedEquations equations, NewtonSolver newton, BedState state) : IStateful
{
    private const double Gamma = 1 - 0.70710678118654752;

    // Tolerances on the distance to the first-order result, which is many times the error of the step that is taken.
    private const double FractionTolerance = 1e-2, KelvinTolerance = 0.25;

    // How far a mole fraction may fall below zero in one step.
    private const double Undershoot = 5e-6;

    // Changes that are faster than this, in s and as a share of the whole advance, are passed over and not followed.
    private const double FinestStep = 0.02, FinestShare = 1e-3;

    private const int MaxHalvings = 30, MaxAttempts = 5000;

    private readonly BedGrid grid = equations.Grid;
    private readonly BedState start = new(equations.Grid), held = new(equations.Grid);
    private readonly StripArray<Fields> firstOrder = new(equations.Grid.Strips);
    private double preferredStep = double.MaxValue;

    /// <summary>Lets the next step start at full length.</summary>
    public void Restart() => preferredStep = double.MaxValue;

    /// <exception cref="ModelException">No step succeeded. The state is the last one that did.</exception>
    public Discharge Advance(in GasStream inlet, double seconds)
    {
        Discharge discharge = default;
        int attempts = 0;
        double finest = Math.Max(FinestStep, FinestShare * seconds);
        for (long left = 1L << MaxHalvings; left > 0;)
        {
            long ticks = left & -left;
            while (ticks > 1 && Math.ScaleB(seconds * ticks, -MaxHalvings) > preferredStep * 1.01)
            {
                ticks /= 2;
            }

            double step = Math.ScaleB(seconds * ticks, -MaxHalvings);
            equations.Coefficients.Update(state, inlet, step);
            equations.Flow.Plan(state, inlet, step, remaining: Math.ScaleB(seconds * left, -MaxHalvings));
            start.CopyFrom(state);
            var attempt = discharge;
            double error = TryStep(inlet, step, ref attempt);
            if (error <= 1 || (double.IsFinite(error) && step <= finest))
            {
                newton.Counts.Steps++;
                (discharge, left) = (attempt, left - ticks);
                preferredStep = error < 0.2 || step < finest / 2 ? Math.Max(preferredStep, 2 * step) : step;
            }
            else
            {
                newton.Counts.Rejections++;
                state.CopyFrom(start);
                preferredStep = step / (error < 4 ? 2 : 4);
            }

            if (left > 0 && (++attempts == MaxAttempts || preferredStep < Math.ScaleB(seconds, -MaxHalvings)))
            {
                Restart();
                throw new ModelException(Invariant($"{name}: the solver did not converge, even with steps of {step:G2} s."));
            }
        }

        return discharge;
    }

    public void Persist(ref StateArchive archive) => archive.Keep("preferredStep", ref preferredStep);

    // Returns the error in multiples of the tolerances, or NaN.
    private double TryStep(in GasStream inlet, double step, ref Discharge discharge)
    {
        equations.Hold(state, held);
        if (!Stage(inlet, step, Gamma))
        {
            return double.NaN;
        }

        Collect(ref discharge, (1 - Gamma) * step);
        ExtrapolateFirstStage();
        equations.Hold(state, held, (1 - Gamma) / Gamma);
        if (!Stage(inlet, step, 1 - Gamma))
        {
            return double.NaN;
        }

        Collect(ref discharge, Gamma * step);
        return Error();
    }

    // The share is the part of the step by which this stage is later than the last.
    private bool Stage(in GasStream inlet, double step, double share)
    {
        double perSecond = 1 / (Gamma * step);
        equations.Flow.Compress(state, share);
        equations.Inerts.Solve(state, held, inlet.Composition, perSecond);
        return newton.Solve(state, held, perSecond);
    }

    [MethodImpl(Lane.Kernel)]
    private void Collect(ref Discharge discharge, double seconds)
    {
        var (gas, temperature) = equations.OutletGas(state);
        double moles = seconds * equations.Flow.OutletFlow;
        discharge.Moles += moles * gas;
        discharge.Enthalpy += moles * gas.Enthalpy(temperature);
        discharge.WallLoss += seconds * equations.WallLoss(state);
    }

    [MethodImpl(Lane.Kernel)]
    private void ExtrapolateFirstStage()
    {
        for (int block = 0; block < grid.Blocks; block++)
        {
            var before = Watched(start, block);
            firstOrder[block] = before + 1 / Gamma * (Watched(state, block) - before);
        }
    }

    [MethodImpl(Lane.Kernel)]
    private double Error()
    {
        Lanes error = default, lowest = default, lowestBefore = default;
        for (int block = 0; block < grid.Blocks; block++)
        {
            ref readonly var gas = ref state.Strips[block].Gas;
            if (!Vector.GreaterThanAll(gas.T, new Lanes(100)) || !Vector.LessThanAll(gas.T, new Lanes(4000)))
            {
                return double.NaN;
            }

            error = Vector.MaxNative(error, (Watched(state, block) - firstOrder[block]).Size(FractionTolerance, KelvinTolerance));
            lowest = Vector.MinNative(lowest, Leanest(state.Strips[block]));
            lowestBefore = Vector.MinNative(lowestBefore, Leanest(start.Strips[block]));
        }

        return Math.Max(Lane.Largest(error), (Lane.Largest(-lowest) - Lane.Largest(-lowestBefore)) / Undershoot);
    }

    // The gas's temperature jumps with the inlet's and means nothing for the step; the pellet's holds the heat.
    [MethodImpl(Lane.Inline)]
    private static Fields Watched(BedState bed, int block) => bed.Strips[block].Gas with { T = bed.PelletTemperature(block) };

    [MethodImpl(Lane.Inline)]
    private static Lanes Leanest(in Strip strip)
    {
        Lanes leanest = default;
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            leanest = Vector.MinNative(leanest, strip.Gas.Get(j));
        }

        for (int i = 0; i < Inerts.Count; i++)
        {
            leanest = Vector.MinNative(leanest, strip.GasInerts[i]);
        }

        return leanest;
    }
}
