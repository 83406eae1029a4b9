using System.Text;
using Reactors.Model;
using Reactors.Offline.Validation;

namespace Reactors.Cli.Output;

/// <summary>Every comparison with published figures, and the page of the manual that shows them.</summary>
internal static class ValidationPage
{
    private const string PlotFolder = "validation";
    private const int LineWidth = 130;

    private const string Introduction = """
        # Validation

        Each published figure that we can recompute, beside ours. `reactors validate` prints the tables, and exits with 1 if a target
        is missed. It also writes this page and its plots, so change them through `reactors validate --out docs`.

        The thermodynamics is checked well, and nothing in it is fitted. The rates are checked far less. Each comparison of the fe-cr
        preset involves fitted numbers, and the cu-zno preset is compared with one powder at one temperature. We have no time series
        from a real converter. [Fit the model to your own plant](fitting.md) before you rely on it.

        """;

    private const string Closing = """
        ## Where our equations differ from Bittanti et al.

        | Place | Printed | Ours | Why |
        |---|---|---|---|
        | (6) | x_H2 + θ_H2 | x_H2 - θ_H2 | As in its (11); otherwise hydrogen would vanish at the steady state |
        | (7) | Gas storage without the void fraction | With it | Gas fills only the voids, as in its (1) |
        | (12) | Garbled | The Ergun equation | |
        | (18) | exp(+E/RT) | exp(-E/RT) | Rates rise with temperature |

        ## Sources

        - Bittanti, Canevese, De Marco, Prandoni and Serrau, *Towards Clean-Coal Control Technologies: Modelling Conversion of Carbon
          Oxide into Hydrogen by a Shift Reactor*.
        - Demirel and Azcan, *Thermodynamic Modeling of Water-Gas Shift Reaction in Supercritical Water*.
        - Groppi, *Exercises of "Fundamentals of Chemical Processes"*, exercise 6.

        """;

    /// <param name="labReactor">The plant file of the paper's rig.</param>
    public static IEnumerable<Comparison> Comparisons(TrainSpec labReactor)
    {
        yield return ThermoComparisons.ShiftConstant();
        yield return ThermoComparisons.Supercritical();
        yield return ThermoComparisons.PartialOxidation();
        yield return CatalystComparisons.EnergyBalance();
        yield return CatalystComparisons.SmallPellets();
        yield return CatalystComparisons.CopperPowder();

        var lab = new LabReactor(labReactor);
        yield return lab.SteadyRows();
        yield return lab.WholeTable();
        yield return lab.SteamStepResponse();
    }

    /// <summary>Writes validation.md, and its plots in a folder beside it.</summary>
    /// <returns>The page's path.</returns>
    public static string Write(IEnumerable<Comparison> comparisons, string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, PlotFolder));
        List<string> lines = [Introduction];
        foreach (var comparison in comparisons)
        {
            lines.AddRange([$"## {comparison.Title}", "", .. Wrap(comparison.Account, LineWidth), ""]);
            lines.AddRange(
                [Row(Figure.Headings), "|---|--:|--:|--:|---|", .. comparison.Figures.Select(figure => Row(figure.Cells())), ""]);
            foreach (var (name, plot) in comparison.Plots)
            {
                File.WriteAllText(Path.Combine(folder, PlotFolder, $"{name}.svg"), plot.ToSvg());
                lines.AddRange([$"![{plot.Title}]({PlotFolder}/{name}.svg)", ""]);
            }
        }

        string page = Path.Combine(folder, "validation.md");
        File.WriteAllText(page, string.Join('\n', [.. lines, Closing]));
        return page;
    }

    /// <summary>A paragraph in lines that are no longer than a width.</summary>
    public static IEnumerable<string> Wrap(string paragraph, int width)
    {
        var line = new StringBuilder();
        foreach (string word in paragraph.Split(' '))
        {
            if (line.Length > 0 && line.Length + word.Length >= width)
            {
                yield return line.ToString();
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(word);
        }

        yield return line.ToString();
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
