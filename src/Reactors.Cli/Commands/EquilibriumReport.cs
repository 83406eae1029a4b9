using System.Globalization;
using System.Text.Json.Nodes;
using Reactors.Cli.Frame;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

/// <summary>What <c>reactors equilibrium</c> found: one state for each temperature that it was given.</summary>
internal sealed record EquilibriumReport(
    Composition Feed, bool IsAdiabatic, IReadOnlyList<(double Given, EquilibriumState State)> Rows)
{
    // Mole fractions below this are left out of the table that people read.
    private const double Trace = 1e-12;

    private static readonly Species[] AllSpecies = Enum.GetValues<Species>();

    /// <summary>A warning if liquid water would form, or null.</summary>
    public string? Condensation
    {
        get
        {
            var wet = Rows.Select(row => row.State).Where(state => state.WaterCondenses).ToList();
            if (wet.Count == 0)
            {
                return null;
            }

            var warmest = wet.MaxBy(state => state.Temperature);
            double dewPoint = Water.DewPoint(warmest.Composition[Species.H2O] * warmest.Pressure);
            return Invariant($"Water would condense at {warmest.Temperature:0.#} K{(wet.Count > 1 ? " and below" : "")}: ")
                + Invariant($"the dew point is {dewPoint:0.#} K. The result is for one phase, and leaves the condensate out.");
        }
    }

    /// <summary>Whether methane takes up more than a hundredth of the CO that was fed.</summary>
    public bool MakesMethane =>
        Feed[Species.CO] > 0 && Rows.Any(row => row.State.Moles[Species.CH4] - Feed[Species.CH4] > 0.01 * Feed[Species.CO]);

    public void WriteTable(TextWriter output)
    {
        var state = Rows[0].State;
        output.WriteLine(Invariant(
            $"Equilibrium at {state.Temperature:F1} K ({state.Temperature - 273.15:F1} °C) and {state.Pressure / 1e5:G6} bar"));
        output.WriteLine();
        var shown = AllSpecies.Where(species => Feed[species] > 0 || state.Composition[species] >= Trace);
        Columns.Write(output, ["Species", "In [mol]", "Out [mol]", "Wet [%]", "Dry [%]"], [
            .. shown.Select(species => new[]
            {
                $"{species}", Figures(Feed[species]), Figures(state.Moles[species]), Figures(100 * state.Composition[species]),
                species == Species.H2O ? "" : Figures(100 * state.Composition.Dry()[species]),
            }),
            ["Total", Figures(Feed.Total), Figures(state.Moles.Total), "", ""],
        ]);
        output.WriteLine();
        if (Feed[Species.CO] > 0)
        {
            output.WriteLine(Invariant($"CO conversion: {100 * Conversion(state):F2} %"));
        }

        var (constant, gibbs) = (ShiftReaction.EquilibriumConstant(state.Temperature), GibbsEnergyOfShift(state.Temperature));
        output.WriteLine(Invariant($"Ideal-gas shift: K = {constant:G5}, ΔG = {gibbs / 1000:F2} kJ/mol"));

        static string Figures(double value) =>
            value.ToString(value is > 0 and < 1e-4 ? "0.00e0" : "G5", CultureInfo.InvariantCulture);
    }

    public void WriteJson(TextWriter output)
    {
        var state = Rows[0].State;
        var result =
            new JsonObject { ["Temperature"] = state.Temperature, ["Pressure"] = state.Pressure, ["Moles"] = state.Moles.Total };
        foreach (var species in state.Moles.HasHeavySpecies ? AllSpecies : Composition.LightSpecies)
        {
            result[$"{species}"] = state.Composition[species];
        }

        output.WriteLine(result.ToJsonString(new() { WriteIndented = true }));
    }

    public void WriteCsv(TextWriter output)
    {
        var columns = CsvColumns().ToList();
        output.WriteLine(string.Join(',', columns.Select(column => column.Header)));
        foreach (var (given, state) in Rows)
        {
            output.WriteLine(string.Join(
                ',', columns.Select(column => column.Value(given, state).ToString("G10", CultureInfo.InvariantCulture))));
        }
    }

    private static double GibbsEnergyOfShift(double temperature) =>
        -IdealGas.GasConstant * temperature * Math.Log(ShiftReaction.EquilibriumConstant(temperature));

    private double Conversion(EquilibriumState state) => 1 - state.Moles[Species.CO] / Feed[Species.CO];

    private IEnumerable<(string Header, Func<double, EquilibriumState, double> Value)> CsvColumns()
    {
        if (IsAdiabatic)
        {
            yield return ("Feed.Temperature [K]", (given, _) => given);
        }

        yield return ("Temperature [K]", (_, state) => state.Temperature);
        yield return ("Pressure [Pa]", (_, state) => state.Pressure);
        yield return ("K [1]", (_, state) => ShiftReaction.EquilibriumConstant(state.Temperature));
        yield return ("DeltaG [J/mol]", (_, state) => GibbsEnergyOfShift(state.Temperature));
        yield return ("Moles [mol]", (_, state) => state.Moles.Total);
        if (Feed[Species.CO] > 0)
        {
            yield return ("Conversion [1]", (_, state) => Conversion(state));
        }

        var present = AllSpecies.Where(species => Rows.Any(row => row.State.Moles[species] > 0)).ToList();
        foreach (var species in present)
        {
            yield return ($"{species} [1]", (_, state) => state.Composition[species]);
        }

        foreach (var species in present.Where(species => species != Species.H2O))
        {
            yield return ($"Dry.{species} [1]", (_, state) => state.Composition.Dry()[species]);
        }

        yield return ("WaterCondenses [1]", (_, state) => state.WaterCondenses ? 1 : 0);
    }
}
