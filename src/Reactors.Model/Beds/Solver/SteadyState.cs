using System.Numerics;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// Finds the steady state by pseudo-transient continuation: the bed is filled with its feed, and then takes implicit Euler
/// steps of growing length. It needs no guess, and where there are several steady states it ends at the one a start-up would reach.
/// </summary>
internal sealed class SteadyState(string name, BedEquations equations, NewtonSolver newton, BedState state)
{
    // s.
    private const double FirstStep = 0.1, LongStep = 1e7;

    private const double Growth = 3;
    private const int MaxAttempts = 1500;

    // What may still change in a long step.
    private const double RestingFraction = 1e-9, RestingKelvin = 1e-6;

    // A step that changes more than this may have jumped to another solution.
    private const double LeapFraction = 0.5, LeapKelvin = 100;

    // From a nearby steady state, a few long steps do. They may stop at ten times the change that ends a search from nothing.
    private const int NearbyAttempts = 12;
    private const double NearbyRest = 10;

    private readonly BedState start = new(equations.Grid), held = new(equations.Grid);

    /// <exception cref="ModelException">None was found.</exception>
    public void Find(in GasStream inlet)
    {
        state.Fill(inlet);
        double step = FirstStep;
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            equations.Coefficients.Update(state, inlet, double.PositiveInfinity);
            equations.Flow.Settle(state, inlet);
            if (attempt == 0)
            {
                equations.SettleCoverages(state);
            }

            start.CopyFrom(state);
            equations.Hold(state, held);
            newton.Forget();
            if (newton.Solve(state, held, 1 / step) && IsPhysical() && Change(LeapFraction, LeapKelvin) <= 1)
            {
                if (step >= LongStep && Change(RestingFraction, RestingKelvin) <= 1)
                {
                    return;
                }

                step = step < LongStep || Change(NewtonSolver.FractionTolerance, NewtonSolver.KelvinTolerance) > 1 ? step * Growth : step;
            }
            else
            {
                state.CopyFrom(start);
                step /= 2 * Growth;
            }
        }

        throw new ModelException($"{name}: no steady state was found. The bed may oscillate or run away at these inputs.");
    }

    /// <summary>
    /// Goes from the present state straight to a steady state near it. Returns false, with the state spoilt, if it cannot.
    /// </summary>
    public bool Follow(in GasStream inlet)
    {
        state.FillInerts(inlet);
        for (int attempt = 0; attempt < NearbyAttempts; attempt++)
        {
            equations.Coefficients.Update(state, inlet, double.PositiveInfinity);
            equations.Flow.Settle(state, inlet);
            start.CopyFrom(state);
            equations.Hold(state, held);
            if (!newton.Solve(state, held, 1 / LongStep) || !IsPhysical() || Change(LeapFraction, LeapKelvin) > 1)
            {
                return false;
            }

            if (Change(RestingFraction, RestingKelvin) <= NearbyRest)
            {
                return true;
            }
        }

        return false;
    }

    // Rate laws have further roots at negative fractions.
    private bool IsPhysical()
    {
        for (int block = 0; block < equations.Grid.Blocks; block++)
        {
            foreach (ref readonly var shell in state.Shells.Of(block))
            {
                for (int j = 0; j < Fields.Count; j++)
                {
                    if (!Vector.GreaterThanAll(shell.Pores[j], new Lanes(-1e-3)))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    private double Change(double fraction, double kelvin)
    {
        Lanes largest = default;
        for (int block = 0; block < equations.Grid.Blocks; block++)
        {
            largest = Vector.Max(largest, (state.Strips[block].Gas - start.Strips[block].Gas).Size(fraction, kelvin));
        }

        return Lane.Largest(largest);
    }
}
