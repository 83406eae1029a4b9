using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Security;

/// <summary>
/// The certificates and revocation lists in some files and folders. Content decides what a file is, not its name.
/// </summary>
internal sealed class TrustFiles
{
    private const int MaxFileSize = 4 << 20;

    // The layout in which other OPC UA applications keep a trust list.
    private static readonly string[] Subfolders = ["", "certs", "crl"];
    private static readonly string[] Extensions = [".pem", ".der", ".crt", ".cer", ".crl"];

    public List<X509Certificate2> Certificates { get; } = [];

    public List<RevocationList> RevocationLists { get; } = [];

    public static TrustFiles Read(IEnumerable<string> paths)
    {
        var found = new TrustFiles();
        foreach (var path in paths)
        {
            try
            {
                found.AddPath(path);
            }
            catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
            {
                throw OpcUaException.Configuration($"The certificate file or folder {path} does not exist.", error);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw OpcUaException.Configuration($"Cannot read certificates from {path}: {error.Message}", error);
            }
        }

        return found;
    }

    /// <summary>Compares every byte: Equals would compare only issuer and serial number, which anyone can copy.</summary>
    public bool Lists(X509Certificate2 certificate) =>
        Certificates.Any(listed => listed.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));

    private static bool IsNamedAsList(string file) =>
        Path.GetExtension(file).Equals(".crl", StringComparison.OrdinalIgnoreCase)
        || Path.GetFileName(Path.GetDirectoryName(file)) == "crl";

    private void AddPath(string path)
    {
        if (!Directory.Exists(path))
        {
            if (!AddFile(path))
            {
                throw OpcUaException.Configuration($"{path} holds no certificate or revocation list in PEM or DER form.");
            }

            return;
        }

        // A stray file in a folder must not lock every peer out. A damaged revocation list must: it would let revoked ones in.
        var files = Subfolders.Select(name => Path.Combine(path, name)).Where(Directory.Exists).SelectMany(Directory.GetFiles);
        foreach (var file in files.Where(file => Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)))
        {
            if (!AddFile(file) && IsNamedAsList(file))
            {
                throw OpcUaException.Configuration($"The revocation list {file} cannot be read. Replace it with a sound one.");
            }
        }
    }

    private bool AddFile(string file)
    {
        if (new FileInfo(file).Length > MaxFileSize)
        {
            return false;
        }

        var added = false;
        var text = File.ReadAllText(file).AsSpan();
        while (PemEncoding.TryFind(text, out var pem))
        {
            added |= AddDer(Convert.FromBase64String(text[pem.Base64Data].ToString()));
            text = text[pem.Location.End..];
        }

        return added || AddDer(File.ReadAllBytes(file));
    }

    private bool AddDer(byte[] der)
    {
        if (RevocationList.TryParse(der) is { } list)
        {
            RevocationLists.Add(list);
            return true;
        }

        try
        {
            Certificates.Add(X509CertificateLoader.LoadCertificate(der));
            return true;
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException)
        {
            return false;
        }
    }
}
