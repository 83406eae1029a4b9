using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Plant.Json;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.PlantFile;

/// <summary>Warns of a unit that does not suit the gas that reaches it, which no one section of the file shows.</summary>
internal static class ProcessDoubts
{
    // Mole fractions of H2S in the feed. Copper and nickel take up any; iron works on, and turns to a less active sulphide.
    private const double TraceOfSulphur = 0.1e-6;
    private const double SulphurForIron = 200e-6;

    /// <param name="fields">Of the train's units, in their order.</param>
    public static void Warn(TrainSpec train, IReadOnlyList<Field> fields)
    {
        var gas = train.Feed.Composition;
        bool hasSteam = train.Feed.SteamFlow > 0 || gas[Species.H2O] > 0;
        foreach (var (unit, field) in train.Units.Zip(fields))
        {
            hasSteam |= unit is InjectionSpec or PartialOxidationSpec;
            if (Poisoning(unit, gas[Species.H2S]) is { } harm)
            {
                field.Doubt(Invariant($"gets gas from a feed with {gas[Species.H2S] * 1e6:0.##} ppm of H2S, {harm}. ")
                    + "The model lets H2S pass without harm, so it will overstate the conversion");
            }
            else if (!hasSteam && unit is (BedSpec or ReformerSpec))
            {
                field.Doubt("gets no steam, so nothing can react. Give the feed its \"steamFlow\", or H2O in its composition");
            }
        }
    }

    private static string? Poisoning(UnitSpec unit, double sulphur) => unit switch
    {
        ReformerSpec when sulphur > TraceOfSulphur => "which poisons its nickel catalyst",
        BedSpec bed when sulphur > TraceOfSulphur && Holds(bed, Catalyst.CuZnO) => "which poisons its cu-zno catalyst for good",
        BedSpec bed when sulphur > SulphurForIron && Holds(bed, Catalyst.FeCr) => "which takes much of the activity of its fe-cr catalyst",
        _ => null,
    };

    private static bool Holds(BedSpec bed, Catalyst preset) =>
        bed.Charges.Any(charge => charge.Catalyst.Name == preset.Name && !bed.IsInert(charge));
}
