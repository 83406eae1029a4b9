using System.Text.Json;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>
/// The columns of a stored scan: its variables, then each instrument's reading and residual. Every scan names its layout,
/// so that a history stays readable when the plant file changes.
/// </summary>
internal sealed class Layout
{
    private readonly Dictionary<string, int> indices = [];

    private Layout(long id, Names names)
    {
        Id = id;
        Variables = names.Variables;
        string[] columns = [.. Variables, .. names.Tags.SelectMany(tag => new[] { Reading(tag), Residual(tag) })];
        Count = columns.Length;
        for (int i = 0; i < columns.Length; i++)
        {
            indices.TryAdd(columns[i], i);
        }
    }

    public long Id { get; }

    /// <summary>The first columns.</summary>
    public IReadOnlyList<string> Variables { get; }

    public int Count { get; }

    /// <summary>The column of what an instrument showed, in SI.</summary>
    public static string Reading(string tag) => $"{tag}.Reading";

    /// <summary>The column of an instrument's reading less the estimate, in SI.</summary>
    public static string Residual(string tag) => $"{tag}.Residual";

    /// <summary>Finds or adds the layout of a result.</summary>
    public static Layout Register(Database database, ScanResult result)
    {
        var names = new Names(
            [.. result.Variables.Select(variable => variable.Name)], [.. result.Instruments.Select(report => report.Tag)]);
        string columns = JsonSerializer.Serialize(names);
        database.Execute("INSERT OR IGNORE INTO layouts (columns) VALUES ($1)", columns);
        return new(database.Number("SELECT id FROM layouts WHERE columns = $1", columns)!.Value, names);
    }

    public static Layout Load(Database database, long id)
    {
        try
        {
            string columns = database.Scalar("SELECT columns FROM layouts WHERE id = $1", id) as string ?? "";
            return JsonSerializer.Deserialize<Names>(columns) is { Variables: not null, Tags: not null } names
                ? new(id, names)
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException("the names of a scan's columns cannot be read");
        }
    }

    /// <summary>A result's values in the order of its layout.</summary>
    public static double[] ValuesOf(ScanResult result) =>
        [.. result.Values, .. result.Instruments.SelectMany(report => new[] { report.Value, report.Residual })];

    /// <summary>The position of a column, or -1.</summary>
    public int IndexOf(string column) => indices.GetValueOrDefault(column, -1);

    private sealed record Names(string[] Variables, string[] Tags);
}
