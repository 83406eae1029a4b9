using System.IO.Compression;
using System.Xml.Linq;

namespace Reactors.Testing;

/// <summary>An FMU as an importer sees it: a folder, and what its description says.</summary>
public sealed class UnpackedFmu
{
    private readonly Dictionary<string, uint> references;

    public UnpackedFmu(string file, string folder)
    {
        ZipFile.ExtractToDirectory(file, Folder = folder);
        Description = XDocument.Load(Path.Combine(folder, "modelDescription.xml")).Root!;
        references = Variables.ToDictionary(each => (string)each.Attribute("name")!, each => (uint)each.Attribute("valueReference")!);
    }

    public static string ImporterSource { get; } = Repository.PathOf("tests", "importer", "importer.c");

    public string Folder { get; }

    public XElement Description { get; }

    public IEnumerable<XElement> Variables => Description.Descendants("ScalarVariable");

    public string Token => (string)Description.Attribute("guid")!;

    public string ResourcesUri => new Uri(Path.Combine(Folder, "resources")).AbsoluteUri;

    /// <summary>The arguments of the importer in <see cref="ImporterSource"/>.</summary>
    public string[] Arguments
    {
        get
        {
            string identifier = (string)Description.Element("CoSimulation")!.Attribute("modelIdentifier")!;
            return [Path.Combine(Folder, "binaries", "linux64", $"{identifier}.so"), Token, ResourcesUri];
        }
    }

    /// <summary>A variable's value reference.</summary>
    public uint this[string name] => references[name];
}
