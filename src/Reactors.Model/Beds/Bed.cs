using System.Numerics;
using Reactors.Model.Beds.Solver;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Beds;

/// <summary>A running fixed bed: strips along the flow, and in each a sphere of shells.</summary>
internal sealed class Bed : Unit
{
    // Mole fraction. Equilibrium leaves a trace behind a partial oxidation, which the bed passes over.
    private const double OxygenTrace = 1e-6;

    private readonly BedEquations equations;
    private readonly BedState state;
    private readonly NewtonSolver newton;
    private readonly TimeStepper stepper;
    private readonly SteadyState steadyState;
    private readonly TemperatureProfile temperatures;
    private Conditions conditions;
    private bool profileIsCurrent;

    public Bed(BedSpec spec)
        : base(spec.Name)
    {
        spec.Check();
        Spec = spec;
        Corrections = new(spec.Strips);
        Activity = new(spec, Corrections);
        Bypass = new(spec.Bypass, Corrections);
        Support = new(Corrections);
        equations = new(spec, Activity, Corrections);
        state = new(equations.Grid);
        newton = new(equations);
        stepper = new(Name, equations, newton, state);
        steadyState = new(Name, equations, newton, state);
        temperatures = new(equations.Grid);
        conditions.WallTemperature = spec.Wall?.Temperature ?? 0;
    }

    public BedSpec Spec { get; }

    public BedCorrections Corrections { get; }

    public CatalystActivity Activity { get; }

    public Bypass Bypass { get; }

    public Support Support { get; }

    public SolverCounts Counts => newton.Counts;

    /// <summary>K, of a wall that does not follow the inlet.</summary>
    public double WallTemperature { get => conditions.WallTemperature; set => conditions.WallTemperature = value; }

    /// <summary>What entered when the bed was last observed.</summary>
    public GasStream Inflow => conditions.Inflow;

    /// <summary>What left then, with the gas that went round.</summary>
    public GasStream Outflow => conditions.Outflow;

    /// <summary>1 - CO out / CO in, by mole fractions, as analysers would show it; 0 without CO in the feed.</summary>
    public double Conversion =>
        Inflow.Composition[Species.CO] is > 1e-9 and var entering ? 1 - Outflow.Composition[Species.CO] / entering : 0;

    /// <summary>Pa.</summary>
    public double PressureDrop => conditions.Admitted.Pressure - Outflow.Pressure;

    /// <summary>W through the wall, the mean of the last step.</summary>
    public double HeatLoss => conditions.HeatLoss;

    /// <inheritdoc cref="BulkFlow.FollowsPressure"/>
    public bool FollowsPressure { get => equations.Flow.FollowsPressure; set => equations.Flow.FollowsPressure = value; }

    /// <summary>Whether <see cref="Settle"/> tries the present state as its first guess, which is several times quicker.</summary>
    public bool SettlesNearby { get; set; }

    public TemperatureProfile Temperatures
    {
        get
        {
            if (!profileIsCurrent)
            {
                equations.FindFaces(state);
                temperatures.Update(EntranceTemperature(), equations.Faces.Faces);
                profileIsCurrent = true;
            }

            return temperatures;
        }
    }

    /// <summary>K, of the hottest shell.</summary>
    public double CatalystHotspot
    {
        get
        {
            double hottest = 0;
            for (int block = 0; block < equations.Grid.Blocks; block++)
            {
                hottest = Math.Max(hottest, Lane.Largest(equations.Grid.Real(block) & HottestShell(block)));
            }

            return hottest;
        }
    }

    public override Composition Holdup => Inventory.Of(Spec, equations, state).Moles;

    /// <summary>J, including the enthalpies of formation of what it holds.</summary>
    public double Energy => Inventory.Of(Spec, equations, state).Energy;

    /// <summary>K.</summary>
    public double GasTemperature(int strip) => state.Strips[strip / Lanes.Count].Gas.T[strip % Lanes.Count];

    /// <summary>K, the mean of the pellet.</summary>
    public double CatalystTemperature(int strip) => state.PelletTemperature(strip / Lanes.Count)[strip % Lanes.Count];

    /// <summary>Warms a strip's gas and catalyst, as an estimator's correction does.</summary>
    public void ShiftTemperature(int strip, double kelvin)
    {
        var (block, lane) = BedGrid.Place(strip);
        Lane.Numbers(ref state.Strips[block].Gas.T)[lane] += kelvin;
        foreach (ref var shell in state.Shells.Of(block))
        {
            Lane.Numbers(ref shell.Pores.T)[lane] += kelvin;
        }

        profileIsCurrent = false;
    }

    public BedProfile Profile()
    {
        var points = new ProfilePoint[Spec.Strips];
        for (int strip = 0; strip < points.Length; strip++)
        {
            var (block, lane) = BedGrid.Place(strip);
            ref readonly var own = ref state.Strips[block];
            var gas = own.GasInerts.With(own.Gas.At(lane), lane).Cleaned();
            double pressure = equations.Coefficients.Pressure.At(block, conditions.Admitted)[lane];
            points[strip] = new(equations.Grid.Depth(strip), own.Gas.T[lane], HottestShell(block)[lane], pressure, gas, Activity[strip]);
        }

        return new(Name, points);
    }

    public override IEnumerable<Signal> Signals() => BedReport.Signals(this);

    public override void Warn(ICollection<string> warnings) => BedReport.Warn(this, warnings);

    public override void Settle(in GasStream inlet)
    {
        // Without flow any temperature is steady, so a bed that is out of service starts as its feed would leave it.
        var through = Bypass.Admit(inlet);
        through = through.Flow > 0 ? through : inlet;
        Admit(through);
        if (!(SettlesNearby && steadyState.Follow(through)))
        {
            steadyState.Find(through);
        }

        stepper.Restart();
        conditions.HeatLoss = equations.WallLoss(state);
        conditions.Admitted = Bypass.Admit(inlet);
        conditions.OutletFlow = conditions.Admitted.Flow;
        Support.Temperature = Leaving().Temperature;
    }

    public override GasStream Advance(in GasStream inlet, double seconds)
    {
        Admit(Bypass.Admit(inlet));
        var discharge = stepper.Advance(conditions.Admitted, seconds);
        conditions.HeatLoss = discharge.WallLoss / seconds;
        conditions.OutletFlow = equations.Flow.OutletFlow;
        for (int strip = 0; Spec.Ageing is not null && strip < Spec.Strips; strip++)
        {
            Activity.Age(Spec.Ageing, strip, CatalystTemperature(strip), seconds);
        }

        var mean = MeanOf(discharge, seconds);
        double latest = Corrections.SupportMoles > 0 ? Leaving().Temperature : mean.Temperature;
        return Bypass.Join(inlet, Support.Advance(mean, latest, seconds));
    }

    // The bed's holdup lies between inlet and outlet, so what enters now matters to the results only.
    public override GasStream Outlet(in GasStream inlet)
    {
        var leaving = Support.Outlet(Leaving());
        conditions.Inflow = inlet;
        conditions.Outflow = Bypass.Join(inlet, leaving);
        profileIsCurrent = false;
        return Outflow;
    }

    public override GasStream Foresee(in GasStream inlet, double seconds)
    {
        var through = Bypass.Admit(inlet);
        return Bypass.Join(inlet, Leaving() with { Flow = through.Flow }) with
        {
            Pressure = equations.Coefficients.Pressure.AtOutlet(through),
            Flow = inlet.Flow - equations.Flow.Uptake(state, through) / seconds,
        };
    }

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("admitted", ref conditions.Admitted);
        archive.Keep("inflow", ref conditions.Inflow);
        archive.Keep("outflow", ref conditions.Outflow);
        archive.Keep("outletFlow", ref conditions.OutletFlow);
        archive.Keep("heatLoss", ref conditions.HeatLoss);
        archive.Keep("wallTemperature", ref conditions.WallTemperature);
        archive.Keep("state", state);
        archive.Keep("activity", Activity);
        archive.Keep("corrections", Corrections);
        archive.Keep("bypass", Bypass);
        archive.Keep("support", Support);
        archive.Keep("coefficients", equations.Coefficients);
        archive.Keep("stepper", stepper);
        archive.Keep("newton", newton);
        if (archive.IsRestoring)
        {
            SetBoundaries();
        }

        profileIsCurrent = false;
    }

    private void Admit(in GasStream inlet)
    {
        if (inlet.Composition[Species.O2] is > OxygenTrace and var oxygen)
        {
            throw new InvalidInputException(
                Invariant($"{Name}: the inlet has {oxygen * 100:G3} % O2, which would burn on a shift catalyst. ")
                + "Remove it, or put a partial oxidation first.");
        }

        conditions.Admitted = inlet;
        SetBoundaries();
    }

    private void SetBoundaries() =>
        equations.SetBoundaries(conditions.Admitted, Spec.Wall?.Temperature is null ? conditions.Admitted.Temperature : WallTemperature);

    private GasStream MeanOf(in Discharge discharge, double seconds)
    {
        double moles = discharge.Moles.Total;
        if (moles <= 0)
        {
            return Leaving();
        }

        // Not cleaned: the next unit gets every atom, also a trace below zero that a later step makes up for.
        var gas = 1 / moles * discharge.Moles;
        return new(gas.TemperatureAt(discharge.Enthalpy / moles), OutletPressure(), moles / seconds, gas);
    }

    private GasStream Leaving()
    {
        var (gas, temperature) = equations.OutletGas(state);
        return new(temperature, OutletPressure(), conditions.OutletFlow * gas.Total, gas.Cleaned());
    }

    private double OutletPressure() => equations.Coefficients.Pressure.AtOutlet(conditions.Admitted);

    // Danckwerts: conduction against the flow warms the gas as it enters. Without flow, the feed's temperature means nothing.
    private double EntranceTemperature()
    {
        var inlet = conditions.Admitted;
        double convection = inlet.Flow / equations.Grid.StripVolume * inlet.Composition.HeatCapacity(inlet.Temperature);
        double conduction = 2 * equations.Coefficients.Conduction[0];
        return double.Lerp(GasTemperature(0), inlet.Temperature, convection > 0 ? convection / (convection + conduction) : 0);
    }

    private Lanes HottestShell(int block)
    {
        Lanes hottest = default;
        foreach (ref readonly var shell in state.Shells.Of(block))
        {
            hottest = Vector.MaxNative(hottest, shell.Pores.T);
        }

        return hottest;
    }

    private struct Conditions
    {
        /// <summary>The inlet of the last step.</summary>
        public GasStream Admitted;
        public GasStream Inflow, Outflow;
        public double OutletFlow, HeatLoss, WallTemperature;
    }
}
