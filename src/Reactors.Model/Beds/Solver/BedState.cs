using System.Runtime.CompilerServices;
using Reactors.Model.Kinetics;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// The unknowns of a bed. The same layout also carries what the bed holds of each: there, every mole fraction is multiplied by
/// the molar density, and the gas temperature is replaced by the sensible heat of each m³ of gas.
/// </summary>
internal sealed class BedState(BedGrid grid) : IStateful
{
    private readonly double perPellet = 1 / grid.ShellVolumes.Sum();

    public StripArray<Strip> Strips { get; } = new(grid.Strips);

    /// <summary>From the centre outwards.</summary>
    public StripArray<Shell> Shells { get; } = new(grid.Strips, grid.Shells);

    /// <summary>Fills gas and pores with a stream, at its temperature.</summary>
    public void Fill(in GasStream gas)
    {
        var fields = new FieldPoint(gas.Composition, gas.Temperature).Spread();
        var inerts = Inerts.Of(gas.Composition);
        var density = new Lanes(gas.Pressure / (IdealGas.GasConstant * gas.Temperature));
        for (int block = 0; block < grid.Blocks; block++)
        {
            Strips[block] = new() { Gas = fields, GasInerts = inerts, PoreInerts = inerts, Density = density };
            Shells.Of(block).Fill(new() { Pores = fields });
        }
    }

    /// <summary>Gives gas and pores the inerts of a stream, as they have them at any steady state.</summary>
    public void FillInerts(in GasStream gas)
    {
        var inerts = Inerts.Of(gas.Composition);
        for (int block = 0; block < grid.Blocks; block++)
        {
            Strips[block].GasInerts = inerts;
            Strips[block].PoreInerts = inerts;
        }
    }

    public void CopyFrom(BedState other)
    {
        other.Strips.Flat.CopyTo(Strips.Flat);
        other.Shells.Flat.CopyTo(Shells.Flat);
    }

    /// <summary>K, the mean over each pellet's volume.</summary>
    [MethodImpl(Lane.Inline)]
    public Lanes PelletTemperature(int block)
    {
        var shells = Shells.Of(block);
        Lanes sum = default;
        for (int m = 0; m < shells.Length; m++)
        {
            sum = MultiplyAdd(shells[m].Pores.T, grid.ShellVolumes[m], sum);
        }

        return perPellet * sum;
    }

    public void Persist(ref StateArchive archive)
    {
        Strips.Persist(ref archive, "strips");
        Shells.Persist(ref archive, "shells");
    }
}

// Files hold strips number by number, so further state goes into an array with a name of its own.
internal struct Strip
{
    /// <summary>y_j and T_g, between the pellets.</summary>
    public Fields Gas;

    public Inerts GasInerts;

    /// <summary>The mean over the pellet.</summary>
    public Inerts PoreInerts;

    /// <summary>c, mol/m³, of the gas between the pellets and in their pores.</summary>
    public Lanes Density;
}
