using System.Numerics;
using Reactors.Model.Beds.Solver;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds;

/// <summary>One kind of pellet in a running bed: equal strips along the flow, and in each a sphere of shells.</summary>
/// <remarks>Its own members count strips and depths from its own top.</remarks>
internal sealed class BedLayer : IStateful
{
    private readonly CatalystActivity activity;
    private readonly BedEquations equations;
    private readonly BedState state;
    private readonly NewtonSolver newton;
    private readonly TimeStepper stepper;
    private readonly SteadyState steadyState;
    private readonly TemperatureProfile temperatures;

    // Of the last step.
    private GasStream admitted;
    private double outletFlow, heatLoss;
    private bool profileIsCurrent;

    /// <param name="activity">The whole bed's; so are the <paramref name="corrections"/>.</param>
    public BedLayer(LayerPlace place, CatalystActivity activity, BedCorrections corrections)
    {
        (Spec, FirstStrip, Top) = place;
        this.activity = activity;
        equations = new(Spec, activity, corrections, FirstStrip);
        state = new(equations.Grid);
        newton = new(equations);
        stepper = new(Spec.Name, equations, newton, state);
        steadyState = new(Spec.Name, equations, newton, state);
        temperatures = new(equations.Grid);
    }

    public BedSpec Spec { get; }

    /// <inheritdoc cref="LayerPlace.FirstStrip"/>
    public int FirstStrip { get; }

    /// <inheritdoc cref="LayerPlace.Top"/>
    public double Top { get; }

    public SolverCounts Counts => newton.Counts;

    /// <summary>The inlet of the last step.</summary>
    public ref readonly GasStream Admitted => ref admitted;

    /// <summary>W through the wall, the mean of the last step.</summary>
    public double HeatLoss => heatLoss;

    public Inventory Inventory => Inventory.Of(Spec, equations, state);

    /// <inheritdoc cref="BulkFlow.FollowsPressure"/>
    public bool FollowsPressure { get => equations.Flow.FollowsPressure; set => equations.Flow.FollowsPressure = value; }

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

    /// <summary>K.</summary>
    public double GasTemperature(int strip) => state.Strips[strip / Lanes.Count].Gas.T[strip % Lanes.Count];

    /// <summary>K, the mean of the pellet.</summary>
    public double CatalystTemperature(int strip) => state.PelletTemperature(strip / Lanes.Count)[strip % Lanes.Count];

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

    /// <summary>A strip, with its depth from the top of the bed.</summary>
    public ProfilePoint Point(int strip)
    {
        var (block, lane) = BedGrid.Place(strip);
        ref readonly var own = ref state.Strips[block];
        var gas = own.GasInerts.With(own.Gas.At(lane), lane).Cleaned();
        double pressure = equations.Coefficients.Pressure.At(block, admitted)[lane];
        double depth = Top + equations.Grid.Depth(strip);
        return new(depth, own.Gas.T[lane], HottestShell(block)[lane], pressure, gas, activity[FirstStrip + strip]);
    }

    /// <param name="wall">K.</param>
    /// <param name="isNearby">Whether the present state is a good first guess.</param>
    public void Settle(in GasStream inlet, double wall, bool isNearby)
    {
        Admit(inlet, wall);
        if (!(isNearby && steadyState.Follow(inlet)))
        {
            steadyState.Find(inlet);
        }

        stepper.Restart();
        heatLoss = equations.WallLoss(state);
        outletFlow = inlet.Flow;
    }

    /// <summary>Stops the flow through a layer that has settled.</summary>
    public void ShutIn(double pressure)
    {
        admitted = admitted with { Flow = 0, Pressure = pressure };
        outletFlow = 0;
    }

    /// <inheritdoc cref="Unit.Advance"/>
    public GasStream Advance(in GasStream inlet, double wall, double seconds)
    {
        Admit(inlet, wall);
        var discharge = stepper.Advance(admitted, seconds);
        heatLoss = discharge.WallLoss / seconds;
        outletFlow = equations.Flow.OutletFlow;
        for (int strip = 0; Spec.Ageing is not null && strip < Spec.Strips; strip++)
        {
            activity.Age(Spec.Ageing, FirstStrip + strip, Spec.Catalyst.Kinetics.Warmth(CatalystTemperature(strip)), seconds);
        }

        double moles = discharge.Moles.Total;
        if (moles <= 0)
        {
            return Leaving();
        }

        // Not cleaned: the next unit gets every atom, also a trace below zero that a later step makes up for.
        var gas = 1 / moles * discharge.Moles;
        double temperature = gas.TemperatureAt(discharge.Enthalpy / moles, guess: GasTemperature(Spec.Strips - 1));
        return new(temperature, OutletPressure(), moles / seconds, gas);
    }

    /// <summary>What leaves at this instant.</summary>
    public GasStream Leaving()
    {
        var (gas, temperature) = equations.OutletGas(state);
        return new(temperature, OutletPressure(), outletFlow * gas.Total, gas.Cleaned());
    }

    /// <inheritdoc cref="Unit.Foresee"/>
    public GasStream Foresee(in GasStream inlet, double seconds) => Leaving() with
    {
        Pressure = equations.Coefficients.Pressure.AtOutlet(inlet),
        Flow = inlet.Flow - equations.Flow.Uptake(state, inlet) / seconds,
    };

    /// <summary>Sets what enters, and the wall's temperature in K. A restored layer needs it too.</summary>
    public void Admit(in GasStream inlet, double wall)
    {
        admitted = inlet;
        equations.SetBoundaries(admitted, wall);
        profileIsCurrent = false;
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("admitted", ref admitted);
        archive.Keep("outletFlow", ref outletFlow);
        archive.Keep("heatLoss", ref heatLoss);
        archive.Keep("state", state);
        archive.Keep("coefficients", equations.Coefficients);
        archive.Keep("stepper", stepper);
        archive.Keep("newton", newton);
    }

    private double OutletPressure() => equations.Coefficients.Pressure.AtOutlet(admitted);

    // Danckwerts: conduction against the flow warms the gas as it enters. Without flow, the feed's temperature means nothing.
    private double EntranceTemperature()
    {
        double convection = admitted.Flow / equations.Grid.StripVolume * admitted.Composition.HeatCapacity(admitted.Temperature);
        double conduction = 2 * equations.Coefficients.Conduction[0];
        return double.Lerp(GasTemperature(0), admitted.Temperature, convection > 0 ? convection / (convection + conduction) : 0);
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
}
