using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Beds.Solver;

/// <summary>The gas of a block of strips, with the properties that the correlations need.</summary>
internal struct LocalGas
{
    public PerLightSpecies<Lanes> Mixture;

    /// <summary>K.</summary>
    public Lanes Temperature;

    /// <summary>kg/mol.</summary>
    public Lanes MolarMass;

    /// <summary>J/(mol K).</summary>
    public Lanes HeatCapacity;

    /// <summary>Pa s.</summary>
    public Lanes Viscosity;

    /// <summary>W/(m K).</summary>
    public Lanes Conductivity;
}

/// <summary>Correlations for gas that flows through packed spheres. Fluxes N are in mol/(m² s) of the empty vessel.</summary>
internal sealed class PackedBed(BedSpec spec)
{
    private readonly double pelletDiameter = 2 * spec.PelletRadius;
    private readonly double[] knudsen =
        [.. Enum.GetValues<Species>().Select(species => GasTransport.KnudsenDiffusivity(species, spec.Catalyst.PoreRadius))];

    /// <summary>Ergun's equation for an ideal gas: -d(P²)/dz = N (viscous + inertial N), in Pa²/m.</summary>
    [MethodImpl(Lane.Inline)]
    public (Lanes Viscous, Lanes Inertial) Friction(in LocalGas gas)
    {
        double voids = spec.VoidFraction, solids = (1 - voids) / pelletDiameter;
        var shared = 2 * IdealGas.GasConstant * solids / (voids * voids * voids) * gas.Temperature;
        return (150 * solids * gas.Viscosity * shared, 1.75 * gas.MolarMass * shared);
    }

    /// <summary>λ_z, W/(m K): the geometric mean of gas and pellet, and Wakao's dispersion by the flow.</summary>
    [MethodImpl(Lane.Kernel)]
    public Lanes AxialConductivity(in LocalGas gas, double flux) => spec.Transport.AxialConductivity is { } constant
        ? new(constant)
        : spec.Catalyst.Conductivity * Power(gas.Conductivity / spec.Catalyst.Conductivity, spec.VoidFraction)
            + 0.5 * flux * pelletDiameter * gas.HeatCapacity;

    /// <param name="film">c k_m in mol/(m² s), and h in W/(m² K), by Wakao: Sh = 2 + 1.1 Re^0.6 Sc^⅓, and Nu likewise.</param>
    /// <param name="pellet">c D_j in mol/(m s), by Fuller and Knudsen in series, and λ_p in W/(m K).</param>
    [MethodImpl(Lane.Kernel)]
    public void Transfer(in LocalGas gas, Lanes pressure, double flux, out Fields film, out Fields pellet)
    {
        var (constants, catalyst) = (spec.Transport, spec.Catalyst);
        var density = pressure / (IdealGas.GasConstant * gas.Temperature);
        film = Fields.Of(constants.MassTransfer.GetValueOrDefault() * density, new(constants.HeatTransfer.GetValueOrDefault()));
        pellet = Fields.Of(constants.Diffusivity.GetValueOrDefault() * density, new(catalyst.Conductivity));
        if (constants is { Diffusivity: not null, MassTransfer: not null, HeatTransfer: not null })
        {
            return;
        }

        var forced = 1.1 * Power(flux * pelletDiameter * gas.MolarMass / gas.Viscosity, 0.6);
        if (constants.HeatTransfer is null)
        {
            film.T = Wakao(gas.Conductivity, gas.Viscosity * gas.HeatCapacity / gas.MolarMass, forced);
        }

        var fuller = GasTransport.FullerFactor(gas.Temperature, pressure);
        var rootTemperature = Vector.SquareRoot(gas.Temperature);
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            var molecular = GasTransport.Diffusivity((Species)j, gas.Mixture, fuller);
            if (constants.MassTransfer is null)
            {
                film[j] = Wakao(density * molecular, gas.Viscosity / gas.MolarMass, forced);
            }

            if (constants.Diffusivity is null)
            {
                var wall = knudsen[j] * rootTemperature;
                pellet[j] = catalyst.Porosity / catalyst.Tortuosity * density * molecular * wall / (molecular + wall);
            }
        }
    }

    // The viscosity is in the conductivity's unit, so that their ratio is Sc or Pr.
    [MethodImpl(Lane.Inline)]
    private Lanes Wakao(Lanes conductivity, Lanes viscosity, Lanes forced) =>
        conductivity * (1 / pelletDiameter) * (new Lanes(2) + forced * Power(viscosity / conductivity, 1.0 / 3));

    [MethodImpl(Lane.Inline)]
    private static Lanes Power(Lanes value, double exponent) => Exp(exponent * Log(value));
}
