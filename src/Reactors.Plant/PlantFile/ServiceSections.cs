using System.Globalization;
using System.IO.Enumeration;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.PlantFile;

/// <summary><c>influx</c>, <c>web</c> and <c>history</c>, and the keys that all connections share.</summary>
internal static class ServiceSections
{
    private const double Day = 86_400;
    private const int MaxVariables = 1000;

    public static InfluxSettings Influx(Field field, PlantSpec plant)
    {
        var influx = field.Section("url", "version", "bucket", "retentionPolicy", "org", "token", "user", "password", "trust", "variables");
        var (user, password) = influx.Login();
        return new(
            HttpUrl(influx.Required("url", "\"http://127.0.0.1:8086\"")),
            Math.Min(influx["version"]?.Integer(1, 3) ?? 2, 2),
            influx.Required("bucket", "\"reactors\"").Text())
        {
            RetentionPolicy = influx["retentionPolicy"]?.Text(),
            Org = influx["org"]?.Text(),
            Token = influx["token"]?.Secret(),
            User = user,
            Password = password,
            Trust = OpcUaSections.Trust(influx),
            Variables = influx["variables"] is { } variables ? SentVariables(variables, plant) : ["*"],
        };
    }

    public static WebSettings Web(Field field)
    {
        var web = field.Section("url", "user", "password", "certificate", "privateKey", "allowInsecure");
        var (user, password) = web.Login();
        return new(HttpUrl(web.Required("url", "\"http://127.0.0.1:5080\"")))
        {
            User = user,
            Password = password,
            Certificate = web.Certificate(),
            AllowInsecure = web["allowInsecure"]?.Flag() ?? false,
        };
    }

    public static HistorySettings History(Field field)
    {
        var history = field.Section("retention", "maxSize", "profileInterval");
        var usual = new HistorySettings();
        return new()
        {
            Retention = history["retention"]?.Duration(1, 36_525 * Day) ?? usual.Retention,
            MaxSize = history["maxSize"] is { } size ? Bytes(size) : usual.MaxSize,
            ProfileInterval = history["profileInterval"]?.Duration(0.01, Day) ?? usual.ProfileInterval,
        };
    }

    /// <summary><c>user</c> and <c>password</c>: both or neither.</summary>
    public static (string? User, Secret? Password) Login(this Section section) =>
        section["user"] is null && section["password"] is null
            ? default
            : (section.Required("user", "\"sensor\"").Text(), section.Required("password", "\"env:PLANT_PASSWORD\"").Secret());

    /// <summary>A certificate and its key: both or neither.</summary>
    public static CertificateFiles? Certificate(
        this Section section, string certificate = "certificate", string key = "privateKey") =>
        section[certificate] is null && section[key] is null
            ? null
            : new(section.Required(certificate, "\"own.pem\"").FilePath(), section.Required(key, "\"own.key\"").FilePath());

    /// <summary>The text of an address, which no error may show if it holds a login.</summary>
    public static string Address(this Field field) => field.Text().AsSpan().ContainsAny('@', '?')
        ? throw field.Error("must not hold a login or a query; give a login as \"user\" and \"password\"")
        : field.Text();

    // The status always goes along, so that no prediction is archived without the word on whether to trust it.
    private static List<string> SentVariables(Field field, PlantSpec plant)
    {
        string[] known = [.. SensorVariables.Of(plant).Select(variable => variable.Name)];
        return [SensorVariables.Status, .. field.OneOrMore(MaxVariables).Select(Pattern)];

        string Pattern(Field item) => Array.Exists(known, name => FileSystemName.MatchesSimpleExpression(item.Text(), name))
            ? item.Text()
            : throw item.Wrong($"no variable of this plant has such a name; the nearest is \"{Wording.Nearest(item.Text(), known)}\"");
    }

    private static Uri HttpUrl(Field field) =>
        Uri.TryCreate(field.Address(), UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Host.Length: > 0 }
            ? url
            : throw field.Wrong("write an address like \"http://127.0.0.1:8086\"; 0.0.0.0 listens on every interface");

    private static long Bytes(Field field)
    {
        var (number, symbol) = field.IsBareNumber ? ("", "") : Measure.Split(field.Text());
        double size = symbol.ToUpperInvariant() switch
        {
            "KB" => 1e3,
            "MB" => 1e6,
            "GB" => 1e9,
            "TB" => 1e12,
            "KIB" => 1L << 10,
            "MIB" => 1L << 20,
            "GIB" => 1L << 30,
            "TIB" => 1L << 40,
            _ => 0,
        };
        return double.TryParse(number, CultureInfo.InvariantCulture, out double count)
            && count * size is >= 1e6 and <= 1e14 and var bytes
            ? (long)bytes
            : throw field.Wrong("it must be a size from \"1 MB\" to \"100 TB\", in MB, GB, TB, MiB, GiB or TiB");
    }
}
