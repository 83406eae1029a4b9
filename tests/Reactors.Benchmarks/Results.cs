using System.Globalization;

namespace Reactors.Benchmarks;

/// <summary>A CSV file of numbers, by the names in its header without their units.</summary>
internal sealed class Results
{
    private readonly List<string> names;
    private readonly string[][] rows;

    public Results(string path)
    {
        names = [.. File.ReadLines(path).First().Split(',').Select(header => header.Split(" [")[0])];
        rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
    }

    /// <summary>The sizes of the differences from another run, over the rows that both have.</summary>
    public double[] Errors(Results truth, params string[] columns) =>
        [.. columns.SelectMany(name => Column(name).Zip(truth.Column(name), (value, right) => Math.Abs(value - right)))];

    private IEnumerable<double> Column(string name)
    {
        int index = names.IndexOf(name);
        return rows.Select(row => double.Parse(row[index], CultureInfo.InvariantCulture));
    }
}
