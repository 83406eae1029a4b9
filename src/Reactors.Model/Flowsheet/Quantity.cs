namespace Reactors.Model;

/// <summary>What a variable measures, which fixes its SI unit.</summary>
public enum Quantity
{
    /// <summary>A plain number: a ratio, an activity, a count or a code.</summary>
    Number,

    /// <summary>From 0 to 1, which people read in per cent.</summary>
    Fraction,

    /// <summary>K.</summary>
    Temperature,

    /// <summary>K. Its units have no offset.</summary>
    TemperatureDifference,

    /// <summary>Pa, absolute.</summary>
    Pressure,

    /// <summary>Pa. Its units have no offset.</summary>
    PressureDifference,

    /// <summary>mol/s.</summary>
    Flow,

    /// <summary>m.</summary>
    Length,

    /// <summary>s.</summary>
    Time,

    /// <summary>W.</summary>
    Power,

    /// <summary>W/K.</summary>
    ThermalConductance,
}
