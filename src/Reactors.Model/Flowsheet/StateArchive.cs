using System.Runtime.InteropServices;
using Reactors.Thermo;

namespace Reactors.Model;

/// <summary>Something with a state that is cloned and stored.</summary>
internal interface IStateful
{
    /// <summary>Passes each part of its state to the archive under a name: always the same parts, in the same order.</summary>
    void Persist(ref StateArchive archive);
}

/// <summary>
/// Counts, saves or restores a state, so that each owner lists its parts only once. A clone takes them by position, which is fast
/// and allocates nothing. A file takes them by name, and a part that it lacks stays as it is. Names are thus part of the files' format.
/// </summary>
internal ref struct StateArchive
{
    private Span<double> target;
    private ReadOnlySpan<double> source;
    private Dictionary<string, double[]>? parts;
    private string path;
    private string? misfit;
    private int length;

    public bool IsRestoring { get; private init; }

    /// <summary>Whether it leaves out what can be computed again, which changes only the last digits of later steps.</summary>
    public bool IsLean { get; private init; }

    /// <summary>Whether the parts go by name, and so may be read on another processor.</summary>
    public readonly bool IsNamed => parts is not null;

    /// <summary>How many numbers a state has by position.</summary>
    public static int LengthOf(IStateful owner)
    {
        StateArchive archive = default;
        owner.Persist(ref archive);
        return archive.length;
    }

    public static void Save(IStateful owner, Span<double> state)
    {
        var archive = new StateArchive { target = state };
        owner.Persist(ref archive);
    }

    public static void Restore(IStateful owner, ReadOnlySpan<double> state)
    {
        var archive = new StateArchive { source = state, IsRestoring = true };
        owner.Persist(ref archive);
    }

    /// <summary>Adds a state's parts, each as "name/its own name".</summary>
    public static void Save(IStateful owner, string name, Dictionary<string, double[]> parts, bool isLean = false) =>
        new StateArchive { parts = parts, path = "", IsLean = isLean }.Keep(name, owner);

    /// <returns>The name of a part that was passed over because it has another size; or null.</returns>
    public static string? Restore(IStateful owner, string name, Dictionary<string, double[]> parts)
    {
        var archive = new StateArchive { parts = parts, path = "", IsRestoring = true };
        archive.Keep(name, owner);
        return archive.misfit;
    }

    /// <summary>Keeps the parts of another owner within a name.</summary>
    public void Keep(string name, IStateful owner) => Keep(name, ref owner);

    /// <inheritdoc cref="Keep(string, IStateful)"/>
    public void Keep<T>(string name, scoped ref T owner)
        where T : IStateful
    {
        string outer = path;
        path = IsNamed ? $"{outer}{name}/" : outer;
        owner.Persist(ref this);
        path = outer;
    }

    public void Keep(string name, scoped ref double value) => Keep(name, new Span<double>(ref value));

    /// <summary>Keeps a property: <c>Share = archive.Kept("share", Share)</c>.</summary>
    public double Kept(string name, double value)
    {
        Keep(name, ref value);
        return value;
    }

    public void Keep(string name, scoped ref bool flag) => flag = Kept(name, flag ? 1 : 0) != 0;

    public void Keep(string name, scoped ref Composition gas) => KeepEndingInSpecies(name, ref gas);

    public void Keep(string name, scoped ref GasStream stream) => KeepEndingInSpecies(name, ref stream);

    public void Keep(string name, scoped Span<double> values)
    {
        if (parts is not null)
        {
            KeepByName(path + name, values);
            return;
        }

        if (IsRestoring)
        {
            source.Slice(length, values.Length).CopyTo(values);
        }
        else if (!target.IsEmpty)
        {
            values.CopyTo(target[length..]);
        }

        length += values.Length;
    }

    private void KeepByName(string name, scoped Span<double> values)
    {
        if (!IsRestoring)
        {
            parts![name] = [.. values];
        }
        else if (parts!.TryGetValue(name, out double[]? stored))
        {
            if (stored.Length == values.Length)
            {
                stored.CopyTo(values);
            }
            else
            {
                misfit = name;
            }
        }
    }

    // New species join the end of the list, and a gas that was stored before them has none of them.
    private void KeepEndingInSpecies<T>(string name, scoped ref T gas)
        where T : unmanaged
    {
        var numbers = MemoryMarshal.Cast<T, double>(new Span<T>(ref gas));
        if (IsRestoring && parts?.GetValueOrDefault(path + name) is { } stored && stored.Length < numbers.Length)
        {
            numbers.Clear();
            numbers = numbers[..stored.Length];
        }

        Keep(name, numbers);
    }
}
