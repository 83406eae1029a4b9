using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace Reactors.Service.Page;

/// <summary>The JSON of contract.d.ts: a number that is not finite is null, and a time is in Unix seconds.</summary>
internal static class PageJson
{
    // Unix seconds, some 1,500 years from now.
    private const double FurthestTime = 5e10;

    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new Numbers(), new Times() },
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The time of some Unix seconds; null if they are none.</summary>
    public static DateTimeOffset? TimeOf(double seconds) =>
        Math.Abs(seconds) <= FurthestTime ? DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(seconds * 1000)) : null;

    public static IResult Of<T>(T body) => Results.Json(body, Options);

    /// <summary>A sentence that the page shows as it is.</summary>
    public static IResult Refusal(string reason, int status = StatusCodes.Status400BadRequest) => Results.Text(reason, statusCode: status);

    /// <summary>Every write from the page comes through here. The answer lists the reasons for whatever was refused.</summary>
    /// <param name="shape">What the body must be, for the message.</param>
    public static async Task<IResult> WriteAsync<T>(HttpRequest request, string shape, Func<T, Task<IEnumerable<string>>> write)
    {
        // A form on another site cannot send JSON, so this holds even in a browser that does not say where a request comes from.
        if (!request.HasJsonContentType())
        {
            return Refusal("Send application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        try
        {
            return Of(await write(await JsonSerializer.DeserializeAsync<T>(request.Body, Options) ?? throw new JsonException()));
        }
        catch (JsonException)
        {
            return Refusal($"Send {shape}.");
        }
    }

    private sealed class Numbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    private sealed class Times : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TimeOf(reader.GetDouble()) ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.ToUnixTimeMilliseconds() / 1000.0);
    }
}
