using Reactors.Plant;

namespace Reactors.Service.Store;

/// <summary>
/// Keeps a second service out of a data directory. The operating system lifts it when the process ends, however it ends.
/// </summary>
internal static class DataDirectoryLock
{
    /// <exception cref="JobFailedException">Another service holds the directory, or it cannot be written.</exception>
    public static IDisposable Take(string directory) => TryTake(directory) ?? throw new JobFailedException(
        $"The data directory {directory} is in use by another service. " +
        "Stop that one, or give this one its own \"dataDirectory\".");

    /// <summary>Null if another service holds the directory.</summary>
    /// <exception cref="JobFailedException">It cannot be written.</exception>
    public static IDisposable? TryTake(string directory)
    {
        string path = Path.Combine(directory, "lock");
        try
        {
            Directory.CreateDirectory(directory);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (IsSharingViolation(exception))
        {
            return null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new JobFailedException(
                $"The data directory {directory} cannot be used: {exception.Message} " +
                "Set \"dataDirectory\" to a folder that this user can write.");
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsSharingViolation(IOException exception) => exception.HResult is 11 or 35 or unchecked((int)0x80070020);
}
