using System.Runtime.CompilerServices;
using Reactors.Model.Kinetics;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Beds.Solver;

/// <summary>The residuals of a bed's balances: mol/s and W for each m³ of bed.</summary>
internal sealed class Residual(BedGrid grid)
{
    public AxialLine Gas { get; } = new(grid.Strips);

    public StripArray<Fields> Shells { get; } = new(grid.Strips, grid.Shells);
}

/// <summary>
/// The balances of gas and pellets, in conservative form, for one implicit step:
/// (amount now - known amount) / step + what flows out - what flows in - what is made = 0. Numbers refer to the paper's equations.
/// </summary>
internal sealed class BedEquations
{
    private readonly BedSpec spec;
    private readonly RateLaw law;
    private readonly double reactionHeat, sites;
    private readonly AxialLine fluxes;
    private readonly ArraySegment<double> strayHeat;
    private readonly double[] strayHeatDensity;
    private readonly StripArray<Lanes> rates;
    private FieldPoint inlet, inflow;
    private double wallSupply;

    /// <param name="firstStrip">Where this layer's strips begin in the bed's activity and corrections.</param>
    public BedEquations(BedSpec spec, CatalystActivity activity, BedCorrections corrections, int firstStrip = 0)
    {
        this.spec = spec;
        law = spec.Catalyst.Kinetics;
        Grid = new(spec);
        Heat = new(law.ReferenceTemperature);
        Coefficients = new(spec, Grid, Heat, activity, corrections, firstStrip);
        Flow = new(spec, Grid, Coefficients.Pressure);
        Faces = new(Grid);
        Inerts = new(spec, Grid, Coefficients, Flow);
        reactionHeat = -ShiftReaction.Enthalpy(Heat.Datum);
        rates = new(1, Math.Max(Grid.Shells, Fields.Count + 1));
        sites = law.Capacity;
        fluxes = new(Grid.Strips);
        strayHeat = new(corrections.StrayHeat, firstStrip, spec.Strips);
        strayHeatDensity = Grid.NewRow();
    }

    public BedGrid Grid { get; }

    public SensibleHeat Heat { get; }

    public BedCoefficients Coefficients { get; }

    public BulkFlow Flow { get; }

    public FaceValues Faces { get; }

    public InertTransport Inerts { get; }

    /// <summary>ε.</summary>
    public double VoidFraction => spec.VoidFraction;

    /// <summary>ρ_p, kg/m³.</summary>
    public double PelletDensity => spec.Catalyst.Density;

    /// <summary>ε_p for the species, and ρ_p c_s for heat: what turns a shell's amounts into mol and J for each m³ of pellet.</summary>
    public Fields PelletCapacity
    {
        [MethodImpl(Lane.Inline)]
        get => Fields.Of(spec.Catalyst.Porosity, Coefficients.SolidHeatCapacity);
    }

    /// <summary>Sets what enters, and the wall's temperature in K.</summary>
    [MethodImpl(Lane.Kernel)]
    public void SetBoundaries(in GasStream gas, double wallTemperature)
    {
        inlet = new(gas.Composition, gas.Temperature);
        double enthalpy = Heat.Enthalpy(inlet.Spread(), Solver.Inerts.Of(gas.Composition))[0];
        inflow = gas.Flow / Grid.StripVolume * new FieldPoint(inlet.Species, enthalpy);
        wallSupply = Coefficients.WallSupply(wallTemperature);
        double perVolume = 1 / Grid.StripVolume;
        for (int strip = 0; strip < strayHeat.Count; strip++)
        {
            strayHeatDensity[strip] = perVolume * strayHeat[strip];
        }
    }

    /// <summary>What a state holds, as <see cref="BedState"/> describes.</summary>
    /// <param name="share">How far the amounts move from what they were towards that. Beyond one they are extrapolated.</param>
    [MethodImpl(Lane.Kernel)]
    public void Hold(BedState state, BedState amounts, double share = 1)
    {
        var move = new Move(share);
        for (int block = 0; block < Grid.Blocks; block++)
        {
            ref readonly var strip = ref state.Strips[block];
            ref var held = ref amounts.Strips[block];
            move.To(strip.Density * Carried(strip.Gas, strip.GasInerts), ref held.Gas);
            for (int i = 0; i < Solver.Inerts.Count; i++)
            {
                move.To(strip.Density * strip.GasInerts[i], ref held.GasInerts[i]);
                move.To(strip.Density * strip.PoreInerts[i], ref held.PoreInerts[i]);
            }

            var density = Fields.Of(strip.Density, Lanes.One);
            var shells = state.Shells.Of(block);
            var heldShells = amounts.Shells.Of(block);
            for (int m = 0; m < shells.Length; m++)
            {
                move.To(density * shells[m].Pores, ref heldShells[m].Pores);
                move.To(shells[m].Coverages.Steam, ref heldShells[m].Coverages.Steam);
                move.To(shells[m].Coverages.Hydrogen, ref heldShells[m].Coverages.Hydrogen);
            }
        }
    }

    /// <summary>Finds the residuals, and with them the coverages, which follow from the other unknowns.</summary>
    /// <param name="perSecond">One over the step's length.</param>
    [MethodImpl(Lane.Kernel)]
    public void Evaluate(BedState state, BedState known, double perSecond, Residual residual)
    {
        AxialFluxes(state);
        for (int block = 0, first = 0; block < Grid.Blocks; block++, first += Lanes.Count)
        {
            PelletBalances(state, known, block, perSecond, residual.Shells.Of(block), out var fromPellet);

            // (1) and (7)
            ref readonly var strip = ref state.Strips[block];
            var gain = strip.Density * Carried(strip.Gas, strip.GasInerts) - known.Strips[block].Gas;
            var balance = VoidFraction * perSecond * gain + (fluxes[first] - fluxes[first - 1]) - fromPellet;
            balance.T += WallLoss(strip.Gas.T) - new Lanes(strayHeatDensity, first);
            residual.Gas[first] = balance;
        }
    }

    /// <summary>The rate of each of some shells in mol/(kg s), valid until the next call. It also sets their coverages.</summary>
    [MethodImpl(Lane.Inline)]
    public ReadOnlySpan<Lanes> React(in RateConditions conditions, Span<Shell> shells, ReadOnlySpan<Shell> before, double perSecond)
    {
        var found = rates.Of(0);
        law.React(conditions, shells, before, sites * perSecond, found);
        return found;
    }

    /// <summary>Equations (3) to (6), and the heat of reaction: mol/(kg s) and W/kg.</summary>
    [MethodImpl(Lane.Inline)]
    public Fields Sources(Lanes rate, in Coverages before, in Coverages after, double perSecond)
    {
        double storage = sites * perSecond;
        var steamAdsorbed = rate + storage * (after.Steam - before.Steam);
        var hydrogenAdsorbed = storage * (after.Hydrogen - before.Hydrogen);
        return new(-rate, -steamAdsorbed, rate, rate - hydrogenAdsorbed, reactionHeat * rate);
    }

    /// <summary>mol/(m³ s) and W/(m³ K) from a shell to the next one, or to the gas.</summary>
    [MethodImpl(Lane.Inline)]
    public Fields Conductance(in StripCoefficients own, int shell)
    {
        bool isOutermost = shell == Grid.Shells - 1;
        ref readonly var conductivity = ref isOutermost ? ref own.Film : ref own.Diffusion;
        return (isOutermost ? 1 : Grid.ShellShapes[shell]) * conductivity;
    }

    /// <summary>W/m³.</summary>
    [MethodImpl(Lane.Inline)]
    public Lanes WallLoss(Lanes gasTemperature) => Coefficients.WallConductance * gasTemperature - new Lanes(wallSupply);

    /// <summary>W, of the whole bed.</summary>
    [MethodImpl(Lane.Kernel)]
    public double WallLoss(BedState state)
    {
        double sum = 0;
        for (int strip = 0; Coefficients.WallConductance != 0 && strip < Grid.Strips; strip++)
        {
            var (block, lane) = BedGrid.Place(strip);
            sum += WallLoss(state.Strips[block].Gas.T)[lane];
        }

        return sum * Grid.StripVolume;
    }

    /// <summary>The gas at the last face. Its fractions miss a sum of one by what the catalyst is adsorbing.</summary>
    public (Composition Gas, double Temperature) OutletGas(BedState state)
    {
        int last = Grid.Strips - 1;
        Faces.Load(state, Math.Max(last - 2, 0));
        Faces.Reconstruct(inlet, last);
        var face = Faces.Faces.Point(last);
        var (block, lane) = BedGrid.Place(last);
        return (state.Strips[block].GasInerts.With(face, lane), face.T);
    }

    /// <summary>Puts the coverages where they would settle in the present gas.</summary>
    public void SettleCoverages(BedState state)
    {
        for (int block = 0; block < Grid.Blocks; block++)
        {
            var shells = state.Shells.Of(block);
            React(Coefficients[block].Rate with { Factor = Lanes.One }, shells, shells, 0);
        }
    }

    /// <summary>Brings <see cref="Faces"/> up to date with a state.</summary>
    public void FindFaces(BedState state)
    {
        Faces.Load(state);
        ReconstructFaces();
    }

    public void ReconstructFaces() => Faces.Reconstruct(inlet);

    // (2) and (8)
    [MethodImpl(Lane.Kernel)]
    private void PelletBalances(BedState state, BedState known, int block, double perSecond, Span<Fields> balances, out Fields outflow)
    {
        ref readonly var strip = ref state.Strips[block];
        ref readonly var own = ref Coefficients[block];
        var shells = state.Shells.Of(block);
        var before = known.Shells.Of(block);

        var rate = React(own.Rate, shells, before, perSecond);

        // What a shell gains and makes comes first, and then what passes between the shells: together they overfill the registers.
        var capacity = perSecond * PelletCapacity;
        var density = Fields.Of(strip.Density, Lanes.One);
        var mass = new Lanes(-PelletDensity);
        for (int m = 0; m < shells.Length; m++)
        {
            ref readonly var shell = ref shells[m];
            var gain = capacity * (density * shell.Pores - before[m].Pores);
            balances[m] = gain.Plus(mass, Sources(rate[m], before[m].Coverages, shell.Coverages, perSecond));
        }

        Fields inward = default;
        for (int m = 0; m < shells.Length; m++)
        {
            ref readonly var outside = ref m == shells.Length - 1 ? ref strip.Gas : ref shells[m + 1].Pores;
            var outward = Conductance(own, m) * (shells[m].Pores - outside);
            balances[m] = (outward - inward).Plus(new Lanes(Grid.ShellVolumes[m]), balances[m]);
            inward = outward;
        }

        outflow = inward;
    }

    // Flow and conduction through each strip's outlet face, with Danckwerts' conditions at the ends.
    [MethodImpl(Lane.Kernel)]
    private void AxialFluxes(BedState state)
    {
        FindFaces(state);
        fluxes.SetPoint(-1, inflow);
        for (int block = 0, first = 0; block < Grid.Blocks; block++, first += Lanes.Count)
        {
            var flux = Flow.OutOf(block) * Carried(Faces.Faces[first], state.Strips[block].GasInerts);
            flux.T += new Lanes(Coefficients.Conduction, first) * (Faces.Means.Thermal(first) - Faces.Means.Thermal(first + 1));
            fluxes[first] = flux;
        }
    }

    // What a mole of gas carries: its species, and its sensible heat.
    [MethodImpl(Lane.Inline)]
    private Fields Carried(in Fields gas, in Inerts inerts) => new(gas.CO, gas.H2O, gas.CO2, gas.H2, Heat.Enthalpy(gas, inerts));

    // The whole way is a plain copy, which does not pass on a NaN that a failed step left behind.
    private readonly struct Move(double share)
    {
        [MethodImpl(Lane.Inline)]
        public void To(Lanes value, ref Lanes amount) => amount = share == 1 ? value : MultiplyAdd(value - amount, share, amount);

        [MethodImpl(Lane.Inline)]
        public void To(in Fields value, ref Fields amount)
        {
            if (share == 1)
            {
                amount = value;
            }
            else
            {
                amount = amount.Plus(new Lanes(share), value - amount);
            }
        }
    }
}
