namespace Reactors.Plant.Files;

/// <summary>A file of results that a user named. It appears whole or not at all, so a failed job leaves an older one as it was.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;

    // Null for a device or a pipe, which is written directly.
    private readonly string? draft;

    private OutputFile(string path, string? draft)
    {
        (this.path, this.draft) = (path, draft);
        Writer = new(new FileStream(draft ?? path, draft is null ? FileMode.Open : FileMode.CreateNew, FileAccess.Write));
    }

    public StreamWriter Writer { get; }

    /// <param name="inputs">The job's own files, which it must not replace.</param>
    /// <exception cref="BadInputException">It is one of the inputs, or cannot be written.</exception>
    public static OutputFile Create(string path, params string[] inputs) =>
        IsWorkbook(path)
            ? throw new BadInputException($"{path}: this job writes no workbook; name a file that ends in .csv.")
            : CreateTable(path, inputs);

    public static bool IsWorkbook(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    /// <summary>As <see cref="Create"/>, for a job that can write a workbook too.</summary>
    public static OutputFile CreateTable(string path, params string[] inputs)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".XLS" or ".XLSM" or ".XLSB" or ".ODS")
        {
            throw new BadInputException($"{path}: that kind of workbook is not written; name a file that ends in .csv.");
        }

        try
        {
            if (Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal) && File.Exists(path))
            {
                return new(path, null);
            }

            string target = Resolved(path);
            var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
            return inputs.Select(Resolved).Contains(target, comparer)
                ? throw new BadInputException($"{path}: this job reads that file; name another to write.")
                : Directory.Exists(target) ? throw new BadInputException($"{path}: this is a folder; name a file.")
                : new(target, $"{target}.{Path.GetRandomFileName()}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(exception switch
            {
                ArgumentException => $"{Wording.Quote(path)} is not the name of a file.",
                DirectoryNotFoundException => $"{path}: its folder does not exist.",
                UnauthorizedAccessException => $"{path}: you may not write there.",
                _ => $"{path}: it cannot be written. {exception.Message}",
            });
        }
    }

    /// <summary>Puts what was written in its place.</summary>
    public void Commit()
    {
        Writer.Dispose();
        if (draft is not null)
        {
            File.Move(draft, path, overwrite: true);
        }
    }

    /// <summary>Writes it all at once, and puts it in its place.</summary>
    public void Commit(Action<StreamWriter> write)
    {
        write(Writer);
        Commit();
    }

    public void Dispose()
    {
        try
        {
            Writer.Dispose();
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
        }
    }

    // Without symbolic links, so that two names of one file are equal.
    private static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        return new FileInfo(full).LinkTarget is not null ? Resolved(File.ResolveLinkTarget(full, returnFinalTarget: true)!.FullName)
            : Path.GetDirectoryName(full) is { } folder ? Path.Combine(Resolved(folder), Path.GetFileName(full))
            : full;
    }
}
