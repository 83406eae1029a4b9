using Xunit;

namespace Reactors.Testing;

/// <summary>Programs that some tests need. Without one a test skips, except under <c>scripts/test.sh</c>, where it fails.</summary>
public static class Prerequisite
{
    /// <summary>The full path of a program on the PATH.</summary>
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, name);
        return path!;
    }

    public static void Require(bool present, string what)
    {
        var reason = $"{what} is not installed; scripts/test.sh installs it.";
        Assert.True(present || Environment.GetEnvironmentVariable("NO_SKIPPED_TESTS") is null, reason);
        Assert.SkipUnless(present, reason);
    }
}
