using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>
/// The columns of a stored scan: its variables, then each instrument's parts, then <see cref="Usable"/>. Every scan names its
/// layout, so that a history stays readable when the plant file or the release changes.
/// </summary>
internal sealed class Layout
{
    /// <summary>The column of the milliseconds for which a scan stands if its status allows its use; else zero.</summary>
    public const string Usable = "Status.Usable";

    private readonly Dictionary<string, int> indices = [];

    /// <param name="version">That of the store. Version 1 had only readings and residuals.</param>
    public Layout(IReadOnlyList<string> variables, IReadOnlyList<string> tags, int version = 2)
    {
        Variables = variables;
        Tags = tags;
        Version = version;
        Columns = version == 1
            ? [.. variables, .. tags.SelectMany(tag => new[] { Reading(tag), Residual(tag) })]
            : [.. variables, .. tags.SelectMany(tag => new[] { Reading(tag), Residual(tag), Health(tag), SampledAt(tag) }), Usable];
        for (int i = 0; i < Columns.Count; i++)
        {
            indices.TryAdd(Columns[i], i);
        }

        HealthOfReading = [.. Columns.Select(_ => -1)];
        foreach (string tag in tags)
        {
            HealthOfReading[IndexOf(Reading(tag))] = IndexOf(Health(tag));
        }
    }

    /// <summary>The first columns.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The instruments.</summary>
    public IReadOnlyList<string> Tags { get; }

    public int Version { get; }

    public IReadOnlyList<string> Columns { get; }

    public int Count => Columns.Count;

    /// <summary>For the column of a reading, the column of its instrument's health; for any other, -1.</summary>
    public int[] HealthOfReading { get; }

    /// <summary>The column of what an instrument showed, in SI.</summary>
    public static string Reading(string tag) => $"{tag}.Reading";

    /// <summary>The column of an instrument's reading less the estimate, in SI.</summary>
    public static string Residual(string tag) => $"{tag}.Residual";

    /// <summary>The column of an instrument's health, as its code.</summary>
    public static string Health(string tag) => tag + SensorVariables.Health;

    /// <summary>The column of when a sample was drawn, in Unix milliseconds. It has a value only where a result is new.</summary>
    public static string SampledAt(string tag) => $"{tag}.SampledAt";

    /// <summary>The position of a column, or -1.</summary>
    public int IndexOf(string column) => indices.GetValueOrDefault(column, -1);
}
