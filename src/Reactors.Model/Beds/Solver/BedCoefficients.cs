using System.Runtime.CompilerServices;
using Reactors.Model.Kinetics;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static System.FormattableString;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Beds.Solver;

/// <summary>What is held for the length of a step in a block of strips. Conductances are for each m³ of bed.</summary>
internal struct StripCoefficients
{
    /// <summary>c D_j in mol/(m s), and λ_p in W/(m K).</summary>
    public Fields Diffusion;

    /// <summary>From the outermost shell to the gas, through the film: mol/(m³ s) and W/(m³ K).</summary>
    public Fields Film;

    public RateConditions Rate;
}

/// <summary>The coefficients of the balances, which follow temperature, composition and pressure from step to step.</summary>
internal sealed class BedCoefficients(
    BedSpec spec, BedGrid grid, SensibleHeat heat, CatalystActivity activity, BedCorrections corrections, int firstStrip) : IStateful
{
    private const double AmbientTemperature = 288.15;

    // Below this share of the inlet pressure, Ergun's equation is about to have no solution.
    private const double LeastPressure = 0.1;

    // s. Viscosity and conductivity are dear, and change by a few tenths of a per cent for each kelvin.
    private const double PropertyLife = 5;

    private readonly double[] molarMasses = [.. Composition.LightSpecies.ToArray().Select(species => species.MolarMass())];
    private readonly PackedBed packing = new(spec);
    private readonly StripArray<StripCoefficients> strips = new(grid.Strips);
    private readonly double[] activities = grid.NewRow(), viscosity = grid.NewRow(), conductivity = grid.NewRow();
    private double propertyAge;

    public PressureProfile Pressure { get; } = new(grid);

    /// <summary>λ_z/Δz², W/(m³ K), at each strip's outlet face. Nothing is conducted out of the bed's ends.</summary>
    public double[] Conduction { get; } = grid.NewRow();

    /// <summary>ρ_p c_s, J/(m³ K).</summary>
    public double SolidHeatCapacity => spec.Catalyst.Density * spec.Catalyst.HeatCapacity * corrections.HeatCapacity;

    /// <summary>4U/D, W/(m³ K).</summary>
    public double WallConductance => 4 / spec.Diameter * (WallTransfer + corrections.WallLoss);

    /// <summary>Whether heat is conducted along the bed.</summary>
    public bool Conducts => spec.Transport.AxialConductivity != 0 || corrections.Dispersion > 0;

    private double WallTransfer => spec.Wall?.HeatTransfer ?? 0;

    public ref readonly StripCoefficients this[int block] => ref strips[block];

    /// <summary>W/m³ that the wall gives to gas at 0 K; gas at T gets <see cref="WallConductance"/> T less.</summary>
    public double WallSupply(double wallTemperature) =>
        4 / spec.Diameter * (WallTransfer * wallTemperature + corrections.WallLoss * AmbientTemperature);

    /// <param name="seconds">The length of the step to come.</param>
    /// <exception cref="ModelException">The pressure does not suffice for the flow.</exception>
    [MethodImpl(Lane.Kernel)]
    public void Update(BedState state, in GasStream inlet, double seconds)
    {
        bool renew = propertyAge + seconds >= PropertyLife;
        propertyAge = renew ? 0 : propertyAge + seconds;
        for (int strip = 0; strip < grid.Strips; strip++)
        {
            activities[strip] = activity[firstStrip + strip];
        }

        double flux = inlet.Flow / grid.CrossSection;
        for (int block = 0, first = 0; block < grid.Blocks; block++, first += Lanes.Count)
        {
            Describe(state.Strips[block], first, renew, out var gas);
            var (viscous, inertial) = packing.Friction(gas);
            Pressure.Integrate(block, corrections.Resistance * viscous, corrections.Resistance * inertial);
            if (Pressure.AtOutlet(inlet) < LeastPressure * inlet.Pressure)
            {
                throw Choked(inlet);
            }

            var pressure = Pressure.At(block, inlet);
            (packing.AxialConductivity(gas, flux) + corrections.Dispersion * flux * gas.HeatCapacity).CopyTo(Conduction, first);

            ref var own = ref strips[block];
            packing.Transfer(gas, pressure, flux, out var film, out own.Diffusion);
            own.Diffusion = corrections.Diffusivity * own.Diffusion;
            var (outside, inside) = (grid.SurfaceArea * film, grid.ShellShapes[^1] * own.Diffusion);
            own.Film = outside * inside / (outside + inside);
            FindRateConditions(gas, state.Shells.Of(block)[^1].Pores.T, pressure, new(activities, first), out own.Rate);
        }

        MoveConductionToFaces();
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("pressure", Pressure);
        archive.Keep("propertyAge", ref propertyAge);
        archive.Keep("viscosity", viscosity);
        archive.Keep("conductivity", conductivity);
        archive.Keep("conduction", Conduction);
    }

    [MethodImpl(Lane.Kernel)]
    private void Describe(in Strip strip, int first, bool renew, out LocalGas gas)
    {
        Unsafe.SkipInit(out gas);
        gas.Temperature = strip.Gas.T;
        gas.Mixture[(int)Species.O2] = Lanes.Zero;
        Lanes total = default;
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            total += gas.Mixture[j] = Lane.Positive(strip.Gas.Get(j));
        }

        for (int i = 0; i < Inerts.Count; i++)
        {
            total += gas.Mixture[(int)Inerts.All[i]] = Lane.Positive(strip.GasInerts[i]);
        }

        var scale = Lanes.One / total;
        Lanes mass = default;
        for (int i = 0; i < Composition.LightCount; i++)
        {
            mass += molarMasses[i] * gas.Mixture[i];
            gas.Mixture[i] *= scale;
        }

        gas.MolarMass = mass * scale;
        gas.HeatCapacity = heat.HeatCapacity(strip.Gas, strip.GasInerts) * scale;
        if (renew)
        {
            var mixed = GasTransport.Mix(gas.Mixture, gas.Temperature);
            mixed.Viscosity.CopyTo(viscosity, first);
            mixed.Conductivity.CopyTo(conductivity, first);
        }

        (gas.Viscosity, gas.Conductivity) = (new(viscosity, first), new(conductivity, first));
    }

    [MethodImpl(Lane.Kernel)]
    private void FindRateConditions(in LocalGas gas, Lanes skinTemperature, Lanes pressure, Lanes stripActivity, out RateConditions rate)
    {
        var law = spec.Catalyst.Kinetics;
        if (corrections.ActivationEnergy != 0)
        {
            stripActivity *= Exp(corrections.ActivationEnergy * law.Warmth(skinTemperature));
        }

        var logShift = new Lanes(corrections.LogEquilibrium);
        for (int lane = 0; spec.EquationOfState is not null && lane < Lanes.Count; lane++)
        {
            PerSpecies<double> mixture = default;
            for (int i = 0; i < Composition.LightCount; i++)
            {
                mixture[i] = gas.Mixture[i][lane];
            }

            Lane.Numbers(ref logShift)[lane] -=
                ShiftEquilibrium.LogFugacityRatio(spec.EquationOfState, new(mixture), gas.Temperature[lane], pressure[lane]);
        }

        law.FindConditions(skinTemperature, pressure, stripActivity, logShift, out rate);
    }

    [MethodImpl(Lane.Kernel)]
    private void MoveConductionToFaces()
    {
        double scale = 0.5 / (grid.StripLength * grid.StripLength);
        for (int strip = 0; strip < Conduction.Length; strip++)
        {
            Conduction[strip] = strip < grid.Strips - 1 ? scale * (Conduction[strip] + Conduction[strip + 1]) : 0;
        }
    }

    private ModelException Choked(in GasStream inlet) => new(
        Invariant($"{spec.Name}: {inlet.Pressure / 1e5:G4} bar cannot drive {inlet.Flow:G4} mol/s through the bed. ")
        + "Check the flow, the pressure and the bed's size.");
}
