namespace Reactors.Thermo;

/// <summary>The gases of a shift train. The four that the shift reaction changes come first, and the heavy hydrocarbons last.</summary>
public enum Species
{
    CO,
    H2O,
    CO2,
    H2,
    N2,
    CH4,
    Ar,
    O2,
    H2S,
    C2H6,
    C3H8,

    /// <summary>n-Butane, which also stands for isobutane.</summary>
    C4H10,
}
