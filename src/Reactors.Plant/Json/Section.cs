namespace Reactors.Plant.Json;

/// <summary>An object of a plant file, whose keys are all known. A key with <c>null</c> counts as absent.</summary>
internal sealed class Section
{
    private readonly IReadOnlyList<Field> members;

    /// <param name="hint">Advice for an unknown key, where there is better than the nearest spelling.</param>
    public Section(Field field, string[] keys, Func<string, string?>? hint = null)
    {
        Field = field;
        members = field.Members();
        if (members.FirstOrDefault(member => !keys.Any(member.HasKey)) is { } unknown)
        {
            string advice = hint?.Invoke(unknown.Key) ?? $"the nearest is \"{Wording.Nearest(unknown.Key, keys)}\"";
            throw unknown.Error($"is an unknown key; {advice}. Known here: {Wording.List(keys)}");
        }
    }

    /// <summary>The object itself, for errors about it as a whole.</summary>
    public Field Field { get; }

    /// <summary>An optional key.</summary>
    public Field? this[string key] => members.FirstOrDefault(member => member.HasKey(key) && !member.IsNull);

    /// <param name="example">A value as JSON, for the message.</param>
    public Field Required(string key, string example) =>
        this[key] ?? throw Field.Error($"lacks \"{key}\"; add, for example, \"{key}\": {example}");

    /// <summary>Refuses whichever of the keys is there.</summary>
    /// <param name="reason">It goes on from the field's name.</param>
    public void Refuse(string reason, params string[] keys)
    {
        if (keys.Select(key => this[key]).FirstOrDefault(field => field is not null) is { } present)
        {
            throw present.Error(reason);
        }
    }
}
