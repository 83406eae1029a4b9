using System.Text;
using System.Text.Json;

namespace Reactors.Plant.Json;

/// <summary>Reads JSON with comments and trailing commas, and keeps each value's place.</summary>
internal ref struct JsonParser
{
    public const int MaxDepth = 16;

    private readonly ReadOnlySpan<byte> text;
    private readonly string source;
    private readonly Override? origin;
    private Utf8JsonReader reader;
    private int line = 1;
    private int counted;

    private JsonParser(ReadOnlySpan<byte> text, string source, Override? origin)
    {
        this.text = text;
        this.source = source;
        this.origin = origin;
        reader = new(text, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
    }

    /// <param name="source">What messages call the text.</param>
    /// <exception cref="BadInputException">It is not JSON, is nested too deeply, or has a key twice.</exception>
    public static JsonItem Parse(string text, string source, Override? origin = null)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new BadInputException($"{source}: it is empty; it must hold one JSON object.");
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var parser = new JsonParser(bytes, source, origin);
        try
        {
            parser.reader.Read();
            var root = parser.Value("");
            parser.reader.Read();
            return root;
        }
        catch (JsonException exception)
        {
            throw new BadInputException(
                $"{source}, line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}: this is not JSON. "
                + (IsMisdecoded(text, exception) ? "It seems to be saved in an Asian code page; save it as UTF-8." : Advice(exception)));
        }
        catch (InvalidOperationException)
        {
            throw parser.Error(@"a \u escape stands for half a character; type the character itself");
        }
    }

    // In Shift-JIS, GBK and Big5 the second byte of a letter may be that of a backslash.
    private static bool IsMisdecoded(string text, JsonException exception) =>
        text.Split('\n').ElementAtOrDefault((int)(exception.LineNumber ?? 0)) is { } line
        && line.Zip(line.Skip(1)).Any(pair => !char.IsAscii(pair.First) && pair.Second == '\\')
        && line.Any(letter => !char.IsAscii(letter) && !char.IsLetter(letter));

    // The reader's own words may quote a secret, and speak to programmers.
    private static string Advice(JsonException exception) => exception.Message switch
    {
        var said when said.Contains("escapable") || said.Contains("hex") => @"In a path, write / or \\ for each backslash.",
        var said when said.Contains("after a value") =>
            "A comma or a closing bracket is missing here, or at the end of the line above.",
        var said when said.Contains("within a JSON string") || said.Contains("end of string") => "A closing quote is missing.",
        var said when said.Contains("depth") || said.Contains("end of data") => "The text ends before every { and [ is closed.",
        var said when said.Contains("after a single JSON value") => "Something follows the last closing bracket.",
        var said when said.Contains("number") =>
            "Write a number like 0.5, and a value with its unit in quotes, like \"27 barg\".",
        _ => "Keys and text stand in straight double quotes, a colon follows each key, and comments start with //.",
    };

    private JsonItem Value(string key)
    {
        int start = (int)reader.TokenStartIndex;
        line += text[counted..start].Count((byte)'\n');
        counted = start;
        int firstLine = line;
        JsonItem item = reader.TokenType switch
        {
            JsonTokenType.StartObject => new(JsonValueKind.Object) { Children = Children() },
            JsonTokenType.StartArray => new(JsonValueKind.Array) { Children = Children() },
            JsonTokenType.String => new(JsonValueKind.String) { Text = reader.GetString()! },
            JsonTokenType.Number => new(JsonValueKind.Number) { Text = Encoding.UTF8.GetString(reader.ValueSpan) },
            JsonTokenType.True => new(JsonValueKind.True) { Text = "true" },
            JsonTokenType.False => new(JsonValueKind.False) { Text = "false" },
            _ => new(JsonValueKind.Null) { Text = "null" },
        };
        return item with { Key = key, Line = firstLine, Bytes = start..(int)reader.BytesConsumed, Origin = origin };
    }

    private List<JsonItem> Children()
    {
        if (reader.CurrentDepth >= MaxDepth)
        {
            throw Error($"the nesting is deeper than the limit of {MaxDepth} levels");
        }

        List<JsonItem> children = [];
        Dictionary<string, JsonItem> members = [];
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            string? key = reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null;
            if (key is not null)
            {
                reader.Read();
            }

            var child = Value(key ?? "");
            if (key is not null && !members.TryAdd(key, child))
            {
                line = child.Line;
                throw Error($"the key {Wording.Quote(key)} is given twice, here and in line {members[key].Line}; keep one");
            }

            children.Add(child);
        }

        return children;
    }

    private readonly BadInputException Error(string problem) => new($"{source}, line {line}: {problem}.");
}
