using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Offline.Exports;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Offline.Fitting;

/// <summary>A table of measured rates: in each row the temperature, the pressure, the mole fractions and the rate.</summary>
internal static class RateFile
{
    public const int MaxRates = 10_000;

    private static readonly Heading Temperature = new(["Temperature", "T"], Dimension.Temperature, 230, 1800);
    private static readonly Heading Pressure = new(["Pressure", "P"], Dimension.Pressure, 1e3, 40e6);
    private static readonly Heading Rate = new(["Rate", "r"], Dimension.Rate, -1e9, 1e9);
    private static readonly Heading[] Fractions =
        [.. Enum.GetNames<Species>().Select(name => new Heading([name], Dimension.Fraction, 0, 1))];

    /// <summary>Every name that a column may have.</summary>
    public static string[] Names { get; } =
        [.. Fractions.Concat([Temperature, Pressure, Rate]).SelectMany(heading => heading.Names)];

    public static bool Is(TableFile table) => Rate.IndexIn(table) >= 0 && Fractions.Any(fraction => fraction.IndexIn(table) >= 0);

    /// <inheritdoc cref="PointFile.Read"/>
    public static IReadOnlyList<MeasuredRate> Read(TableFile table, bool ignoreOthers, List<string> notes)
    {
        Heading[] needed = [Temperature, Pressure, Rate, Fractions[(int)Species.CO], Fractions[(int)Species.H2O]];
        if (needed.FirstOrDefault(heading => heading.IndexIn(table) < 0) is { } lacking)
        {
            throw new BadInputException(
                $"{table.Path}: measured rates need a column \"{lacking.Names[0]} [{lacking.Dimension.Si.Symbol}]\", in any unit.");
        }

        List<MeasuredRate> rates = [];
        List<string> unusable = [];
        foreach (var row in PointFile.Rows(table, MaxRates, Names, ignoreOthers ? null : []))
        {
            var gas = new Composition([.. Fractions.Select(
                (fraction, i) => ((Species)i, fraction.IndexIn(table) < 0 ? 0 : fraction.Read(table, row)))]);
            var rate = new MeasuredRate(Temperature.Read(table, row), Pressure.Read(table, row), gas, Rate.Read(table, row));
            if (gas.Total > 1 + Feed.SumTolerance)
            {
                throw table.Error(
                    row.Line, Invariant($"the mole fractions sum to {gas.Total:0.###}; with any inert gas, they must sum to 1"));
            }

            if (double.IsNaN(rate.Temperature + rate.Pressure + gas.Total + rate.Rate) || rate.Rate == 0)
            {
                unusable.Add($"{row.Line}");
            }
            else
            {
                rates.Add(rate);
            }
        }

        if (unusable.Count > 0)
        {
            notes.Add($"{table.Path}: rows that lack a number, or whose rate is 0, are left out: line {Wording.List(unusable)}.");
        }

        return rates.Count > 0
            ? rates
            : throw new BadInputException($"{table.Path}: no row has a number in every column and a rate other than 0.");
    }

    // The range is in SI.
    private sealed record Heading(string[] Names, Dimension Dimension, double Least, double Most)
    {
        public int IndexIn(TableFile table) =>
            table.Columns.ToList().FindIndex(column => Names.Contains(column.Name, StringComparer.OrdinalIgnoreCase));

        public double Read(TableFile table, (int Line, double[] Values) row)
        {
            int index = IndexIn(table);
            var column = table.Columns[index];
            var unit = column.RequiredUnit(Dimension, table.Path);
            double si = unit.ToSi(row.Values[index]);
            return si < Least || si > Most
                ? throw table.Error(
                    row.Line,
                    $"{column.Name} is {new Measure(row.Values[index], unit)}; it must be from {InUnit(Least)} to {InUnit(Most)}")
                : si;

            Measure InUnit(double bound) => new(unit.FromSi(bound), unit);
        }
    }
}
