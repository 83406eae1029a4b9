using Reactors.Model.Kinetics;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Plant.PlantFile;

/// <summary>A catalyst's <c>kinetics</c>. What is left out is the preset's, if that has the same kind of law.</summary>
internal static class KineticsSection
{
    private static readonly string[] SurfaceKeys = ["adsorption", "desorption", "hydrogenExchange", "sites"];

    public static RateLaw Read(Field field, RateLaw? preset)
    {
        var law = field.Section(
            ["law", "referenceTemperature", "referencePressure", "pressureExponent", "reaction", "orders", .. SurfaceKeys]);
        bool isSurface = (preset is null ? law.Required("law", "\"power\" or \"surface\"") : law["law"])
            ?.Choice(("surface", true), ("power", false)) ?? preset is SurfaceLaw;
        return isSurface ? Surface(law, preset as SurfaceLaw) : Power(law, preset as PowerLaw);
    }

    private static SurfaceLaw Surface(Section law, SurfaceLaw? preset)
    {
        law.Refuse("belongs to a power law; add \"law\": \"power\"", "orders");

        // These two act in transients only, so steady data cannot give them.
        var assumed = preset ?? (SurfaceLaw)Catalyst.FeCr.Kinetics;
        return new()
        {
            ReferenceTemperature = ReferenceTemperature(law, preset),
            ReferencePressure = ReferencePressure(law, preset),
            PressureExponent = PressureExponent(law, preset),
            Adsorption = Constant(law, "adsorption", preset?.Adsorption),
            Desorption = Constant(law, "desorption", preset?.Desorption),
            Reaction = Constant(law, "reaction", preset?.Reaction),
            HydrogenExchange = Constant(law, "hydrogenExchange", assumed.HydrogenExchange),
            Sites = law["sites"]?.Value(Dimension.Loading, 1e-9, 100) ?? assumed.Sites,
        };
    }

    private static PowerLaw Power(Section law, PowerLaw? preset)
    {
        law.Refuse("belongs to the surface model; add \"law\": \"surface\"", SurfaceKeys);
        var orders = law["orders"]?.Section("CO", "H2O", "CO2", "H2");
        return new()
        {
            ReferenceTemperature = ReferenceTemperature(law, preset),
            ReferencePressure = ReferencePressure(law, preset),
            PressureExponent = PressureExponent(law, preset),
            Reaction = Constant(law, "reaction", preset?.Reaction),
            OrderCO = orders?["CO"]?.Number(-3, 3) ?? preset?.OrderCO ?? 1,
            OrderH2O = orders?["H2O"]?.Number(-3, 3) ?? preset?.OrderH2O ?? 1,
            OrderCO2 = orders?["CO2"]?.Number(-3, 3) ?? preset?.OrderCO2 ?? 0,
            OrderH2 = orders?["H2"]?.Number(-3, 3) ?? preset?.OrderH2 ?? 0,
        };
    }

    private static double ReferenceTemperature(Section law, RateLaw? preset) =>
        Stated(law, "referenceTemperature", "\"654 K\"", preset)?.GasTemperature() ?? preset!.ReferenceTemperature;

    private static double ReferencePressure(Section law, RateLaw? preset) =>
        Stated(law, "referencePressure", "\"30 bar\"", preset)?.Value(Dimension.Pressure, 1, 40e6) ?? preset!.ReferencePressure;

    private static double PressureExponent(Section law, RateLaw? preset) =>
        law["pressureExponent"]?.Number(-3, 4) ?? preset?.PressureExponent ?? 0;

    private static Arrhenius Constant(Section law, string key, Arrhenius? preset)
    {
        const string Rate = "\"0.12 mol/(kg s)\"";
        const string Energy = "\"114 kJ/mol\"";
        var stated = Stated(law, key, $"{{ \"rate\": {Rate}, \"activationEnergy\": {Energy} }}", preset);
        if (stated?.Section("rate", "activationEnergy") is not { } constant)
        {
            return preset!.Value;
        }

        return new(
            Stated(constant, "rate", Rate, preset)?.Value(Dimension.Rate, 1e-12, 1e9) ?? preset!.Value.Value,
            Stated(constant, "activationEnergy", Energy, preset)?.Value(Dimension.MolarEnergy, -500e3, 500e3)
                ?? preset!.Value.ActivationEnergy);
    }

    /// <summary>A key that only a preset makes optional.</summary>
    private static Field? Stated(Section section, string key, string example, object? preset) =>
        preset is null ? section.Required(key, example) : section[key];
}
