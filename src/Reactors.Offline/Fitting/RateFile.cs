using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Offline.Fitting;

/// <summary>A table of measured rates: in each row the temperature, the pressure, the mole fractions and the rate.</summary>
internal static class RateFile
{
    public const int MaxRates = 10_000;

    private static readonly RateColumn Temperature = new(["Temperature", "T"], Dimension.Temperature, 230, 1800);
    private static readonly RateColumn Pressure = new(["Pressure", "P"], Dimension.Pressure, 1e3, 40e6);
    private static readonly RateColumn Rate = new(["Rate", "r"], Dimension.Rate, -1e9, 1e9);
    private static readonly RateColumn[] Fractions =
        [.. Enum.GetNames<Species>().Select(name => new RateColumn([name], Dimension.Fraction, 0, 1))];

    /// <summary>Every name that a column may have.</summary>
    public static Wanted[] Wanted { get; } =
        [.. Fractions.Concat([Temperature, Pressure, Rate])
            .SelectMany(column => column.Names.Select(name => new Wanted(name, column.Dimension)))];

    /// <summary>Whether these are the names of such a table's columns.</summary>
    public static bool Has(IReadOnlyList<string> names) => Rate.IsAmong(names) && Fractions.Any(fraction => fraction.IsAmong(names));

    /// <inheritdoc cref="PointFile.Read"/>
    public static IReadOnlyList<MeasuredRate> Read(ExportFiles files, bool ignoreOthers, List<string> notes, CancellationToken cancellation)
    {
        using var history = History.Of(files, Wanted, ignoresTime: true, cancellation);
        RateColumn[] needed = [Temperature, Pressure, Rate, Fractions[(int)Species.CO], Fractions[(int)Species.H2O]];
        if (needed.FirstOrDefault(column => column.In(history) is null) is { } lacking)
        {
            throw new BadInputException(
                $"{history.Place}: measured rates need a column \"{lacking.Names[0]} [{lacking.Dimension.Si.Symbol}]\", in any unit.");
        }

        PointFile.CheckColumns(history, ignoreOthers);
        notes.AddRange(history.Notes.Sentences);
        List<MeasuredRate> rates = [];
        List<string> unusable = [];
        while (history.Read())
        {
            PointFile.CheckCount(history, rates.Count + unusable.Count, MaxRates);
            var gas = new Composition([.. Fractions.Select((fraction, i) => ((Species)i, fraction.Read(history)))]);
            var rate = new MeasuredRate(Temperature.Read(history), Pressure.Read(history), gas, Rate.Read(history));
            if (gas.Total > 1 + Feed.SumTolerance)
            {
                throw history.Error(Invariant($"the mole fractions sum to {gas.Total:0.###}; with any inert gas, they must sum to 1"));
            }

            if (double.IsNaN(rate.Temperature + rate.Pressure + gas.Total + rate.Rate) || rate.Rate == 0)
            {
                unusable.Add($"{history.Line}");
            }
            else
            {
                rates.Add(rate);
            }
        }

        if (unusable.Count > 0)
        {
            notes.Add($"{history.Place}: rows that lack a number, or whose rate is 0, are left out: line {Wording.List(unusable)}.");
        }

        return rates.Count > 0
            ? rates
            : throw new BadInputException($"{history.Place}: no row has a number in every column and a rate other than 0.");
    }

    // The range is in SI.
    private sealed record RateColumn(string[] Names, Dimension Dimension, double Least, double Most)
    {
        public bool IsAmong(IReadOnlyList<string> names) => names.Intersect(Names, StringComparer.OrdinalIgnoreCase).Any();

        public Series? In(History history) => Names.Select(name => history[name]).FirstOrDefault(series => series is not null);

        /// <summary>Its value in the present row: NaN for an empty cell, and 0 where there is no such column.</summary>
        public double Read(History history)
        {
            if (In(history) is not { } series)
            {
                return 0;
            }

            var unit = series.Problem is { } problem ? throw problem : series.Unit;
            double value = history.CursorOf(series) is { IsFresh: true, Latest: { } sample } ? sample.Value : double.NaN;
            double si = unit.ToSi(value);
            return si < Least || si > Most
                ? throw history.Error($"{series.Name} is {new Measure(value, unit)}; it must be from {InUnit(Least)} to {InUnit(Most)}")
                : si;

            Measure InUnit(double bound) => new(unit.FromSi(bound), unit);
        }
    }
}
