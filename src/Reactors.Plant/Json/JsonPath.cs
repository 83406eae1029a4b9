using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Reactors.Plant.Json;

/// <summary>
/// Finds and changes values by a path such as <c>units[0].length</c>, <c>units.HTS.length</c> or <c>HTS.length</c>.
/// An item of a list goes by its position, or by its name or tag.
/// </summary>
internal static class JsonPath
{
    public static JsonItem? Find(JsonItem root, string path)
    {
        var (item, missing) = Descend(root, Steps(root, path));
        return missing.Length == 0 ? item : null;
    }

    /// <summary>The tree with one value set, and with any objects that lead to it.</summary>
    public static JsonItem Apply(JsonItem root, Override change) => Set(root, Steps(root, change.Path), change);

    /// <summary>The text with one value set, and all else as it was typed.</summary>
    public static string Edit(string text, string source, Override change)
    {
        var root = JsonParser.Parse(text, source);
        var steps = Steps(root, change.Path);
        var (item, missing) = Descend(root, steps);
        string value = Literal(change.Value);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (missing.Length == 0)
        {
            return Splice(item.Bytes, value);
        }

        // Refuses a path that leads nowhere.
        Set(root, steps, change);
        foreach (string key in missing[1..].Reverse())
        {
            value = $"{{ {Quoted(key)}: {value} }}";
        }

        string member = item.Kind == JsonValueKind.Array ? value : $"{Quoted(missing[0])}: {value}";
        return item.Children is [.., var last] ? Splice(last.Bytes.End..last.Bytes.End, $", {member}")
            : item.Kind == JsonValueKind.Null ? Splice(item.Bytes, $"{{ {member} }}")
            : Splice((item.Bytes.Start.Value + 1)..(item.Bytes.Start.Value + 1), $" {member} ");

        string Splice(Range old, string fresh) =>
            Encoding.UTF8.GetString(bytes.AsSpan(..old.Start)) + fresh + Encoding.UTF8.GetString(bytes.AsSpan(old.End..));
    }

    /// <summary>A tree as plain JSON, on one line.</summary>
    public static string TextOf(JsonItem item) => item.Kind switch
    {
        JsonValueKind.Object => $"{{{string.Join(',', item.Children.Select(member => $"{Quoted(member.Key)}:{TextOf(member)}"))}}}",
        JsonValueKind.Array => $"[{string.Join(',', item.Children.Select(TextOf))}]",
        JsonValueKind.String => Quoted(item.Text),
        _ => item.Text,
    };

    /// <summary>A path's keys and positions, from the top level on.</summary>
    public static string[] Steps(JsonItem root, string path)
    {
        string[] steps = path.Split(['.', ':', '[', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (steps.Length is 0 or > JsonParser.MaxDepth)
        {
            throw new BadInputException(
                $"{Wording.Quote(path)} is not a path in a plant file. Write it like units.HTS.catalyst.activity.");
        }

        bool startsAtUnit = IndexOf(root, steps[0]) < 0
            && IndexOf(root, "units") is >= 0 and var units
            && IndexOf(root.Children[units], steps[0]) >= 0;
        return startsAtUnit ? ["units", .. steps] : steps;
    }

    private static (JsonItem Item, string[] Missing) Descend(JsonItem item, string[] steps) =>
        steps.Length > 0 && IndexOf(item, steps[0]) is >= 0 and var index
            ? Descend(item.Children[index], steps[1..])
            : (item, steps);

    private static JsonItem Set(JsonItem item, string[] steps, Override change)
    {
        if (steps.Length == 0)
        {
            return JsonParser.Parse(Literal(change.Value), change.Source, change) with { Key = item.Key };
        }

        List<JsonItem> children = [.. item.Children];
        int index = IndexOf(item, steps[0]);
        bool isList = item.Kind == JsonValueKind.Array;
        if (index < 0)
        {
            if (isList ? Position(steps[0]) != children.Count : item.Kind is not (JsonValueKind.Object or JsonValueKind.Null))
            {
                var names = children.Select((child, i) => Names(child).FirstOrDefault() is { } name ? $"{i} or {name}" : $"{i}");
                throw new BadInputException(
                    $"{change.Source}: {Wording.Printable(item.Key)} has no {Wording.Quote(steps[0])}; "
                    + (children.Count > 0 ? $"its items are {Wording.List(names)}." : "set it as a whole."));
            }

            index = children.Count;
            children.Add(new(JsonValueKind.Null) { Key = isList ? "" : steps[0], Origin = change });
        }

        children[index] = Set(children[index], steps[1..], change);
        return item with { Kind = isList ? JsonValueKind.Array : JsonValueKind.Object, Children = children };
    }

    private static int IndexOf(JsonItem parent, string step)
    {
        if (parent.Kind == JsonValueKind.Array && Position(step) is { } position && position < parent.Children.Count)
        {
            return position;
        }

        int exact = IndexOf(StringComparer.Ordinal);
        return exact >= 0 ? exact : IndexOf(StringComparer.OrdinalIgnoreCase);

        int IndexOf(StringComparer comparer) => parent.Children.ToList().FindIndex(child =>
            parent.Kind == JsonValueKind.Array ? Names(child).Contains(step, comparer) : comparer.Equals(child.Key, step));
    }

    private static int? Position(string step) =>
        int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int i) ? i : null;

    private static IEnumerable<string> Names(JsonItem item) =>
        item.Children.Where(member => member.HasKey("name") || member.HasKey("tag")).Select(member => member.Text);

    // A shell strips quotes, so whatever is not JSON by its look is text.
    private static string Literal(string value) =>
        value.Trim() is ['{' or '[' or '"', ..] or "true" or "false" or "null" || IsNumber(value.Trim())
            ? value.Trim()
            : Quoted(value);

    private static bool IsNumber(string value) =>
        value.TrimStart('-') is ['0'] or ['0', '.' or 'e' or 'E', ..] or [>= '1' and <= '9', ..]
        && !value.Split('.').Skip(1).Any(decimals => decimals is not [>= '0' and <= '9', ..])
        && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
