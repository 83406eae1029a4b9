using System.Globalization;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using System.Text.RegularExpressions;
using Reactors.Plant.Description;

namespace Reactors.Service.Influx;

/// <summary>What came back from one write, and what it means. Whatever stands between us and InfluxDB may have sent it.</summary>
/// <param name="Status">HTTP's, or 0 if nothing came back.</param>
internal sealed partial record InfluxReply(int Status, string Body = "")
{
    private const int MostQuoted = 300;

    /// <summary>Why nothing came back; null if the time ran out.</summary>
    public Exception? Fault { get; init; }

    public TimeSpan? RetryAfter { get; init; }

    public Uri? Location { get; init; }

    /// <summary>Every version answers so. Another success is a sign-in page, or InfluxDB 2's own page for an unknown path.</summary>
    public bool IsStored => Status == 204;

    public bool IsTooLarge => Status == 413;

    public bool IsNoDatabase => Status == 404 && Says("database not found");

    /// <summary>A server that objects to a write with no points has got past the login and the bucket.</summary>
    public bool IsAboutEmptyWrite => Status == 400 && Error is not null && EmptyWrite.IsMatch(Error);

    /// <summary>How many points a 1.x or 2.x server has refused for good while it stored the others; else 0.</summary>
    public int Dropped => IsAboutPoints && PartialWrite.Match(Error!) is { Success: true } match ? Count(match) : 0;

    /// <summary>The words of an error in InfluxDB's own form, which is JSON; else null.</summary>
    private string? Error { get; } = ErrorOf(Body);

    // A limit on columns is reported with a line too, but the plant file can mend it, and then the line is taken.
    private bool IsAboutPoints => Status is 400 or 422 && Error is not null && !IsColumnLimit;

    private bool IsColumnLimit => Says("column") && Says("limit");

    [GeneratedRegex("partial write.*dropped=([0-9]{1,9})", RegexOptions.Singleline)]
    private static partial Regex PartialWrite { get; }

    [GeneratedRegex("""(?:"line_number"\s*:\s*|"line"\s*:\s*|\bline )([0-9]{1,9})\b""")]
    private static partial Regex LineNumber { get; }

    [GeneratedRegex("^.*?unable to parse '(.*)': ", RegexOptions.Multiline)]
    private static partial Regex UnparsedLine { get; }

    [GeneratedRegex("requires points|write was empty|empty (write|payload|body)|no (points|data)", RegexOptions.IgnoreCase)]
    private static partial Regex EmptyWrite { get; }

    [GeneratedRegex(@"(<[^<>]*>|[\s\p{C}])+")]
    private static partial Regex MarkupAndSpace { get; }

    /// <summary>The places of the lines that the server names as wrong, by number or by quoting. It may have stored no others.</summary>
    public HashSet<int> Named(IReadOnlyList<string> lines)
    {
        if (!IsAboutPoints)
        {
            return [];
        }

        var quoted = UnparsedLine.Matches(Error!).Select(match => match.Groups[1].Value).ToHashSet();
        return quoted.Count > 0
            ? [.. lines.Index().Where(line => quoted.Contains(line.Item)).Select(line => line.Index)]
            : [.. LineNumber.Matches(Body).Select(match => Count(match) - 1).Where(place => place >= 0 && place < lines.Count)];
    }

    /// <summary>The server's own words, cut short, as one line.</summary>
    public string Said()
    {
        string text = MarkupAndSpace.Replace(Error ?? Body, " ").Trim();
        return text[..Math.Min(text.Length, MostQuoted)].TrimEnd('.', ' ');
    }

    /// <summary>What went wrong, to follow "InfluxDB at ...", and how to mend it.</summary>
    public (string What, string Mend) Explain(InfluxSettings settings)
    {
        if (Status == 0)
        {
            string cause = Fault?.GetBaseException().Message.TrimEnd('.') ?? "it did not answer in time";
            return ($"cannot be reached: {cause}", MendOfFault(settings));
        }

        if (IsNoDatabase && settings.Version == 1)
        {
            return ($"has no database \"{settings.Bucket}\"", "Create it, or correct influx.bucket.");
        }

        return (Said() is { Length: > 0 } said ? $"answered HTTP {Status}: {said}" : $"answered HTTP {Status}", MendOfAnswer(settings));
    }

    private static int Count(Match match) => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);

    private static string? ErrorOf(string body)
    {
        try
        {
            return body.AsSpan().TrimStart() is ['{', ..] ? string.Join('\n', Texts(JsonElement.Parse(body))) : null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }

        static IEnumerable<string> Texts(JsonElement element) => element.ValueKind switch
        {
            JsonValueKind.String => [element.GetString()!],
            JsonValueKind.Array => element.EnumerateArray().SelectMany(Texts),
            JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Texts(member.Value)),
            _ => [],
        };
    }

    private bool Says(string words) => Body.Contains(words, StringComparison.OrdinalIgnoreCase);

    private string MendOfAnswer(InfluxSettings settings) => Status switch
    {
        < 300 => "A stored write gets 204, so this is a sign-in page or a wrong path. Check influx.url and influx.version.",
        < 400 => $"It redirects to {Location?.OriginalString.Split('?')[0]}. If that is InfluxDB, give its address as influx.url.",
        400 or 497 when Says("https") || Says("ssl") => "This port speaks https: begin influx.url with https://.",
        401 or 403 when settings.Version == 1 => "Check influx.user and influx.password, and that this user may write to the database.",
        401 or 403 => "Check influx.token, and that it may write to the bucket.",
        404 => "Check influx.bucket and influx.org, and that influx.version is 1 for a 1.x server and 2 for a later one.",
        413 => "It will not take even one point. Raise its limit on the size of a request, or send fewer variables with influx.variables.",
        429 => "It asks for fewer writes. Raise its quota, or send fewer variables with influx.variables.",
        502 or 504 => "That is a proxy's answer. Check that InfluxDB is running behind it.",
        _ when IsColumnLimit => "Send fewer variables with influx.variables.",
        _ when Says("retention policy") => "Create that policy, or correct influx.retentionPolicy.",
        400 => "The answer names no point. Check influx.url and influx.bucket, and see the server's log.",
        _ => "See the server's log.",
    };

    private string MendOfFault(InfluxSettings settings) => Fault?.GetBaseException() switch
    {
        null => "Check the network, and that no firewall drops the connection.",
        AuthenticationException { Message: var text } when text.Contains("NameMismatch", StringComparison.Ordinal) =>
            "Its certificate is for another name. Use that name in influx.url.",
        AuthenticationException { Message: var text } when text.Contains("NotTimeValid", StringComparison.Ordinal) =>
            "Its certificate has expired or is not valid yet. Renew it, and check this machine's clock.",
        AuthenticationException { Message: var text } when text.Contains("certificate", StringComparison.Ordinal) =>
            "Its certificate is not trusted. Name that certificate, or its authority's, in influx.trust.",
        _ when Fault is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
            "If this port speaks plain http, begin influx.url with http://.",
        _ when Fault is HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } =>
            "Check the host's name in influx.url.",
        not SocketException { SocketErrorCode: SocketError.ConnectionRefused } when settings.Url.Scheme == Uri.UriSchemeHttp =>
            "Check that it is running. If this port speaks https, begin influx.url with https://.",
        _ => "Check that it is running, and influx.url.",
    };
}
