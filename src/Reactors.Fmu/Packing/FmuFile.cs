using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Reactors.Fmu.Packing;

/// <summary>The native library for one platform.</summary>
/// <param name="Runtime">.NET's name of the platform, such as linux-x64.</param>
internal sealed record Library(string Runtime, string Path)
{
    /// <summary>FMI 2.0's name of the platform, which does not tell one kind of processor from another.</summary>
    public string Platform => Runtime.Split('-') switch
    {
        ["win", "x86"] => "win32",
        ["win", ..] => "win64",
        ["osx", ..] => "darwin64",
        _ => "linux64",
    };

    /// <summary>Those in a folder with a subfolder for each runtime, at most one for each of FMI's platforms.</summary>
    /// <param name="preferred">The runtime to take where two have one platform.</param>
    public static Library[] In(string folder, string preferred) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.GetDirectories(folder).Order(StringComparer.Ordinal)
            .SelectMany(runtime => Directory.GetFiles(runtime, $"{ModelDescription.Identifier}.*")
                .Where(file => System.IO.Path.GetExtension(file) is ".so" or ".dll" or ".dylib")
                .Select(file => new Library(System.IO.Path.GetFileName(runtime), file)))
            .OrderByDescending(library => library.Runtime == preferred)
            .DistinctBy(library => library.Platform),
    ];
}

/// <summary>The archive of an FMU. The same plant and libraries give the same bytes.</summary>
internal static class FmuFile
{
    private static readonly DateTimeOffset NoDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <exception cref="Model.ModelException">The plant has no steady state.</exception>
    public static void Write(Stream file, string name, Resources resources, IEnumerable<Library> libraries)
    {
        var description = ModelDescription.Of(name, resources);
        using var archive = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        Add("modelDescription.xml", entry =>
        {
            // Without a byte order mark, which not every importer's parser expects.
            using var writer = XmlWriter.Create(entry, new() { Encoding = new UTF8Encoding(false), Indent = true });
            description.Save(writer);
        });
        foreach (var (resource, text) in resources.Files)
        {
            Add($"resources/{resource}", entry => entry.Write(Encoding.UTF8.GetBytes(text)));
        }

        foreach (var library in libraries)
        {
            Add($"binaries/{library.Platform}/{Path.GetFileName(library.Path)}", entry => entry.Write(File.ReadAllBytes(library.Path)));
        }

        void Add(string path, Action<Stream> write)
        {
            var entry = archive.CreateEntry(path);
            entry.LastWriteTime = NoDate;
            using var stream = entry.Open();
            write(stream);
        }
    }
}
