using Reactors.OpcUa.Security;

namespace Reactors.Interop.Tests.Protocol;

/// <summary>What the security tests of both directions run through.</summary>
internal static class SecurityMatrix
{
    public const string Password = "pässword";
    public const int ChunkSize = 8192;

    /// <summary>The shortest that leaves a busy machine two seconds to renew it.</summary>
    public static TimeSpan ShortLifetime { get; } = TimeSpan.FromSeconds(4);

    public static IReadOnlyList<int> KeySizes { get; } = [2048, 4096];

    /// <summary>Each policy and mode with each login, and the key sizes in turn.</summary>
    public static IEnumerable<(ChannelSecurity Security, string Login, int KeyBits)> Logins =>
        from security in ChannelSecurity.All.Index()
        from login in ((string[])["anonymous", "password", "certificate"]).Index()
        select (security.Item, login.Item, KeySizes[(security.Index + login.Index) % 2]);

    /// <summary>Each secure policy and mode with each key size.</summary>
    public static IEnumerable<(ChannelSecurity Security, int KeyBits)> Channels =>
        from security in ChannelSecurity.All
        where security.Policy.IsSecure
        from bits in KeySizes
        select (security, bits);

    /// <summary>Runs one case, and names it if it fails.</summary>
    public static async Task CheckAsync(object which, Func<Task> check)
    {
        var error = await Record.ExceptionAsync(check);
        Assert.True(error is null, $"{which}: {error}");
    }

    /// <summary>Checks that messages were split in both directions, and never beyond the agreed size.</summary>
    public static void AssertChunked(FaultProxy proxy)
    {
        // Discovery came before, on a connection of its own.
        var chunks = proxy.Recorded.GroupBy(chunk => chunk.Connection).Last();
        Assert.Equal(2, chunks.Where(chunk => chunk.Bytes[3] == 'C').DistinctBy(chunk => chunk.ToServer).Count());
        Assert.InRange(chunks.Max(chunk => chunk.Bytes.Length), ChunkSize - 100, ChunkSize);
    }

    /// <summary>From now on, puts an old chunk or an altered one in the place of each that travels one way.</summary>
    public static void Attack(FaultProxy proxy, bool toServer, bool replay)
    {
        var old = proxy.Recorded.Last(chunk => chunk.ToServer == toServer).Bytes;
        proxy.Tamper = chunk =>
            [chunk.ToServer != toServer ? chunk.Bytes : replay ? old : [.. chunk.Bytes[..^1], (byte)~chunk.Bytes[^1]]];
    }
}
