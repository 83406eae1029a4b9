namespace Reactors.OpcUa.Security;

/// <summary>
/// Where an application keeps its own certificate, and whom it trusts. Nothing is touched until security is used.
/// </summary>
/// <param name="Folder">Holds the own certificate and key, made on first use, and the refused certificates of peers.</param>
internal sealed record CertificateOptions(string Folder)
{
    /// <summary>Certificates and revocation lists (PEM or DER), or folders of them. Read again at each connection.</summary>
    public IReadOnlyList<string> Trust { get; init; } = [];

    /// <summary>Certificate files that are trusted too, but need not exist yet.</summary>
    public IReadOnlyList<string> TrustOnceMade { get; init; } = [];

    /// <summary>What messages call <see cref="Trust"/>: its name in the user's configuration.</summary>
    public string TrustSetting { get; init; } = "trust";

    /// <summary>The name in a certificate that has yet to be made, by which a peer's owner tells it from others.</summary>
    public string Name { get; init; } = "Reactors";

    /// <summary>The size of a key that has yet to be made.</summary>
    public int KeyBits { get; init; } = 2048;

    /// <summary>An own certificate and key that the user supplies, in place of those in the folder.</summary>
    public (string Certificate, string Key)? Given { get; init; }

    /// <summary>The own certificate, as PEM. This is the file to give to a peer.</summary>
    public string CertificateFile => Given?.Certificate ?? Path.Combine(Folder, "certificate.pem");

    /// <summary>The same as DER, which is all that some PLCs import.</summary>
    public string DerFile => Given?.Certificate ?? Path.Combine(Folder, "certificate.der");

    public string KeyFile => Given?.Key ?? Path.Combine(Folder, "private-key.pem");

    public string RejectedFolder => Path.Combine(Folder, "rejected");
}
