using System.Text.Json;
using System.Text.Json.Nodes;
using NJsonSchema;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Plant.Tests.PlantFile;

public class SchemaTests
{
    private static readonly Task<JsonSchema> Schema = JsonSchema.FromFileAsync(Repository.PathOf("config", "plant.schema.json"));
    private static readonly PlantSource EveryKey = PlantSource.Read(Repository.Case("every-key.json"));

    [Fact]
    public async Task The_schema_and_the_loader_accept_every_shipped_plant()
    {
        var schema = await Schema;
        string[] folders = [Repository.PathOf("config"), Repository.PathOf("tests", "cases"),
            Repository.PathOf("src", "Reactors.Cli", "Assets")];
        var plants = folders.SelectMany(folder => Directory.GetFiles(folder, "*.json")).Select(PlantSource.Read)
            .Where(source => source.ValueAt("feed.temperature") is not null).ToList();
        Assert.True(plants.Count >= 5);
        Assert.All(plants, source =>
        {
            source.Load();
            Assert.Empty(schema.Validate(Strict(source)));
        });
    }

    [Theory]
    [InlineData("feed.temperature", "350")]
    [InlineData("feed.temperature", "\"350\"")]
    [InlineData("HTS.type", "tank")]
    [InlineData("HTS.strips", "2001")]
    [InlineData("HTS.catalyst.colour", "brown")]
    [InlineData("influx.token", "secret")]
    [InlineData("version", "2")]
    public async Task The_schema_and_the_loader_refuse_alike(string path, string value)
    {
        var source = EveryKey with { Text = EveryKey.Edited(new Override(path, value)) };
        Assert.NotEmpty((await Schema).Validate(Strict(source)));
        Assert.Throws<BadInputException>(source.Load);
    }

    [Fact]
    public async Task The_schema_has_the_keys_that_the_loader_knows() =>
        Assert.True(Compare(JsonParser.Parse(EveryKey.Text, "every-key"), await Schema, "") > 30);

    private static string Strict(PlantSource source) =>
        JsonNode.Parse(source.Text, null, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true })!
            .ToJsonString();

    /// <returns>How many objects were compared.</returns>
    private static int Compare(JsonItem item, JsonSchema schema, string path)
    {
        schema = schema.ActualSchema;
        if (schema.Item is { } each)
        {
            return item.Children.Select((child, i) => Compare(child, each, $"{path}{i}.")).Sum();
        }

        string? type = item.Children.FirstOrDefault(member => member.Key == "type")?.Text;
        schema = schema.OneOf.Select(choice => choice.ActualSchema)
            .FirstOrDefault(choice => choice.Properties["type"].Enumeration.Contains(type)) ?? schema;
        if (schema.Properties.Count == 0)
        {
            return 0;
        }

        string message = Assert.Throws<BadInputException>(EveryKey.With(new Override(path + "unknown", "1")).Load).Message;
        Assert.Equal(message.Split("Known here: ")[1].TrimEnd('.').Split(", ").Order(), schema.Properties.Keys.Order());
        return 1 + item.Children.Sum(member => Compare(member, schema.Properties[member.Key], $"{path}{member.Key}."));
    }
}
