using System.Text.Json;

namespace Reactors.Service.Store;

/// <summary>The layouts of one open store, each read once.</summary>
internal sealed class LayoutTable(Database database)
{
    private readonly Dictionary<long, Layout> layouts = [];
    private readonly Dictionary<Layout, long> ids = [];

    /// <exception cref="InvalidDataException">It is missing or unsound.</exception>
    public Layout this[long id] => layouts.TryGetValue(id, out var known) ? known : Load(id);

    /// <summary>Adds the layout if it is new.</summary>
    public long IdOf(Layout layout)
    {
        if (!ids.TryGetValue(layout, out long id))
        {
            string columns = JsonSerializer.Serialize(new Names(layout.Variables, layout.Tags, layout.Version));
            database.Execute("INSERT OR IGNORE INTO layouts (columns) VALUES ($1)", columns);
            id = ids[layout] = database.Number("SELECT id FROM layouts WHERE columns = $1", columns)!.Value;
        }

        return id;
    }

    /// <exception cref="InvalidDataException">The text is not JSON of this type.</exception>
    public static T Parse<T>(object? text)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text as string ?? "") ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException("the names of its columns are damaged");
        }
    }

    private Layout Load(long id)
    {
        var names = Parse<Names>(database.Scalar("SELECT columns FROM layouts WHERE id = $1", id));
        if (names is not { Variables: not null, Tags: not null } || names.Variables.Contains(null))
        {
            throw new InvalidDataException("the names of its columns are missing");
        }

        var layout = layouts[id] = new(names.Variables, names.Tags, names.Version);
        ids[layout] = id;
        return layout;
    }

    private sealed record Names(IReadOnlyList<string> Variables, IReadOnlyList<string> Tags, int Version = 1);
}
