using System.IO.Enumeration;

namespace Reactors.Plant.Description;

/// <summary>A password or token that never shows in a log or an error.</summary>
/// <param name="resolve">Reads it when it is needed, so that offline commands run without it.</param>
internal sealed class Secret(Func<string> resolve)
{
    /// <exception cref="BadInputException">Its environment variable or file is missing.</exception>
    public string Reveal() => resolve();

    /// <summary>Null if its environment variable or file is missing.</summary>
    public string? TryReveal()
    {
        try
        {
            return resolve();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public override string ToString() => "***";
}

/// <summary>The <c>opcUa</c> section: the plant's server, and how to log in to it.</summary>
internal sealed record OpcUaSettings(string Endpoint, string? Namespace)
{
    /// <summary>None, Basic256Sha256, Aes128_Sha256_RsaOaep or Aes256_Sha256_RsaPss; null for the strongest on offer.</summary>
    public string? Security { get; init; }

    /// <summary>Sign or SignAndEncrypt. Null means the latter with a named policy, and else the strongest on offer.</summary>
    public string? Mode { get; init; }

    public string? User { get; init; }

    public Secret? Password { get; init; }

    /// <summary>For login by certificate.</summary>
    public CertificateFiles? UserCertificate { get; init; }

    /// <summary>The application's own certificate; null to make one in the data directory.</summary>
    public CertificateFiles? Certificate { get; init; }

    /// <summary>Certificate files, revocation lists and folders of them.</summary>
    public IReadOnlyList<string> Trust { get; init; } = [];

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(3);

    public bool AcceptUncertain { get; init; }

    public bool AllowClearTextPassword { get; init; }
}

internal sealed record CertificateFiles(string Certificate, string PrivateKey);

/// <summary>The <c>server</c> section: the product's own OPC UA server.</summary>
internal sealed record ServerSettings(string Url)
{
    /// <summary>Policy names; empty for all that suit the address.</summary>
    public IReadOnlyList<string> Security { get; init; } = [];

    /// <summary>Sign or SignAndEncrypt, to offer nothing else; null for both.</summary>
    public string? Mode { get; init; }

    public IReadOnlyList<ServerUser> Users { get; init; } = [];

    /// <summary>Whether it is a twin's, and so stands in for the plant of the same file's <c>opcUa</c> section.</summary>
    public bool IsTwin { get; init; }

    public CertificateFiles? Certificate { get; init; }

    public IReadOnlyList<string> Trust { get; init; } = [];

    /// <summary>The opt-out that lets it listen beyond loopback without security and a login.</summary>
    public bool AllowInsecure { get; init; }
}

/// <summary>A login by password or by the certificate in a file.</summary>
internal sealed record ServerUser(string Name, Secret? Password, string? Certificate, bool CanWrite);

/// <summary>The <c>influx</c> section. Version 1 calls the bucket a database; 2 also serves 3.x.</summary>
internal sealed record InfluxSettings(Uri Url, int Version, string Bucket)
{
    public string? RetentionPolicy { get; init; }

    public string? Org { get; init; }

    public Secret? Token { get; init; }

    public string? User { get; init; }

    public Secret? Password { get; init; }

    /// <summary>Certificate files and folders of them, in place of the machine's own authorities.</summary>
    public IReadOnlyList<string> Trust { get; init; } = [];

    /// <summary>The names of the variables to send, in which <c>*</c> stands for any text.</summary>
    public IReadOnlyList<string> Variables { get; init; } = ["*"];

    public bool Sends(string variable) => Variables.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, variable));
}

/// <summary>The <c>web</c> section: the page, <c>/healthz</c> and the metrics.</summary>
internal sealed record WebSettings(Uri Url)
{
    public string? User { get; init; }

    public Secret? Password { get; init; }

    /// <summary>For https.</summary>
    public CertificateFiles? Certificate { get; init; }

    /// <summary>The opt-out that lets it listen beyond loopback without https and a login.</summary>
    public bool AllowInsecure { get; init; }
}

/// <summary>The <c>history</c> section: bounds of the local store.</summary>
internal sealed record HistorySettings
{
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(35);

    /// <summary>Bytes.</summary>
    public long MaxSize { get; init; } = 4L << 30;

    public TimeSpan ProfileInterval { get; init; } = TimeSpan.FromMinutes(1);
}
