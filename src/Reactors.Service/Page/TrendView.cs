using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>The history of one variable, in display units.</summary>
/// <param name="Low">The band: the least value within each point less two sigma, so that thinning hides no excursion.</param>
/// <param name="Samples">The results of its analysers, each at the time when its gas was drawn.</param>
/// <param name="Truth">What the simulated plant did, in the demo.</param>
/// <param name="Doubts">When the status said not to rely on it.</param>
internal sealed record TrendView(
    Trace Estimate, double[] Low, double[] High, Trace Samples, Trace? Truth, IReadOnlyList<Period> Doubts)
{
    private const int BandSigmas = 2;

    public static Dictionary<string, TrendView> Of(
        Catalogue catalogue, TrendQuery query, HistoryReader history, LastResults results, HistoryReader? truthHistory, bool isSimulated)
    {
        var (names, from, to) = query;
        var trend = Read(history, names.SelectMany(name => new[] { name, name + SensorVariables.Sigma }));
        var doubts = DoubtsOf(trend, trend.Series[^1]);
        var truth = truthHistory is null ? null : Read(truthHistory, names);
        return names.Index().ToDictionary(item => item.Item, item => ViewOf(item.Item, item.Index));

        Trend Read(HistoryReader reader, IEnumerable<string> columns)
        {
            var read = reader.Trend([.. columns, SensorVariables.Status], from, to);
            return isSimulated ? WithoutOutages(read, read.Series[^1]) : read;
        }

        TrendView ViewOf(string name, int i)
        {
            var unit = catalogue[name];
            var (values, sigmas) = (trend.Series[2 * i], trend.Series[2 * i + 1]);
            double[] margins = [.. sigmas.Mean.Select(sigma => double.IsFinite(sigma) ? BandSigmas * sigma : 0)];
            var samples = catalogue.Measuring(name)
                .Where(tag => tag.IsSampled)
                .SelectMany(tag => results.Samples(tag, from, to))
                .OrderBy(sample => sample.Time)
                .ToList();
            return new(
                new(trend.Times, [.. values.Mean.Select(unit.FromSi)]),
                [.. values.Min.Zip(margins, (least, margin) => unit.FromSi(least - margin))],
                [.. values.Max.Zip(margins, (most, margin) => unit.FromSi(most + margin))],
                new([.. samples.Select(sample => sample.Time)], [.. samples.Select(sample => unit.FromSi(sample.Value))]),
                truth is null || !catalogue.HasVariable(name) ? null : new(truth.Times, [.. truth.Series[i].Mean.Select(unit.FromSi)]),
                doubts);
        }
    }

    // Simulated time has no outages: its scans only lie further apart at a higher speed.
    private static Trend WithoutOutages(Trend trend, TrendSeries status)
    {
        T[] Scanned<T>(IEnumerable<T> points) => [.. points.Where((_, i) => double.IsFinite(status.Mean[i]))];

        return new(
            Scanned(trend.Times),
            trend.Interval,
            [.. trend.Series.Select(each => new TrendSeries(each.Column, Scanned(each.Min), Scanned(each.Mean), Scanned(each.Max)))]);
    }

    private static List<Period> DoubtsOf(Trend trend, TrendSeries status)
    {
        static bool IsDoubt(double code) => code is > (int)Status.Normal and < (int)Status.MaintenanceRequired;

        List<Period> periods = [];
        for (int i = 0; i < trend.Times.Count; i++)
        {
            if (IsDoubt(status.Min[i]) || IsDoubt(status.Max[i]))
            {
                // A scan's status holds until the next scan.
                var (start, end) = (trend.Times[i], i + 1 < trend.Times.Count ? trend.Times[i + 1] : trend.Times[i] + trend.Interval);
                if (periods is [.., var last] && last.To == start)
                {
                    periods[^1] = last with { To = end };
                }
                else
                {
                    periods.Add(new(start, end));
                }
            }
        }

        return periods;
    }
}

internal sealed record Period(DateTimeOffset From, DateTimeOffset To);
