namespace Reactors.Estimation.Unknowns;

/// <summary>A meter on an input.</summary>
/// <param name="Variable">Its place in the train's table.</param>
internal sealed record InputSpec(string Tag, int Variable);

/// <summary>An instrument on any variable of the train, which the model is compared with.</summary>
/// <param name="Variable">Its place in the train's table.</param>
/// <param name="Noise">A standard deviation in SI, or null for what is usual for its kind.</param>
/// <param name="Period">s, the cycle of a sampled analyser; null for a continuous instrument.</param>
/// <param name="Delay">s from when the gas was drawn until its result appears.</param>
internal sealed record MeasurementSpec(string Tag, int Variable, double? Noise, double? Period = null, double Delay = 0);

/// <summary>All the instruments of a train.</summary>
/// <param name="Scan">s, the usual time between their readings.</param>
internal sealed record Instrumentation(IReadOnlyList<InputSpec> Inputs, IReadOnlyList<MeasurementSpec> Measurements, double Scan);
