using System.Globalization;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Mutation;

/// <summary>Damages samples in seeded ways, and checks that each is either taken or refused with our own exception.</summary>
internal static class Mutator
{
    // Lengths, counts and numbers at which decoders tend to break.
    private static readonly int[] Edges =
        [0, 1, -1, -2, 0x80, 0xFF, 0xFFFF, 0x1_0000, 0x10_0000, 0x10_0001, 0x7FF8_0000, int.MaxValue, int.MinValue];

    /// <summary>For each test. Set <c>MUTATION_CASES</c> for a longer run.</summary>
    public static int Cases { get; } =
        int.Parse(Environment.GetEnvironmentVariable("MUTATION_CASES") ?? "10000", CultureInfo.InvariantCulture);

    public static void Run(IReadOnlyList<byte[]> samples, int cases, Action<byte[]> decode)
    {
        const int MaxBytesPerCase = 1 << 20;
        var (random, refused) = (new Random(4840), 0);
        for (var i = 0; i < cases; i++)
        {
            var bytes = samples[i % samples.Count];
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes = Mutate(bytes, samples[random.Next(samples.Count)], random);
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => decode(bytes));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            refused += error is null ? 0 : 1;
            if (error is not (null or OpcUaException) || allocated > MaxBytesPerCase)
            {
                Assert.Fail($"Case {i} took {allocated} bytes: {Convert.ToHexString(bytes)}\n{error}");
            }
        }

        // Otherwise the damage, or the check, stops at the surface.
        TestContext.Current.TestOutputHelper?.WriteLine($"{refused} of {cases} cases were refused.");
        Assert.InRange((double)refused / cases, 0.02, 0.98);
    }

    private static byte[] Mutate(byte[] bytes, byte[] other, Random random)
    {
        var at = random.Next(bytes.Length + 1);
        var start = random.Next(other.Length);
        byte[] Put(byte[] piece, int replaced) => [.. bytes[..at], .. piece, .. bytes[Math.Min(at + replaced, bytes.Length)..]];

        return random.Next(10) switch
        {
            0 => bytes[..at],
            1 => Put([], random.Next(1, 9)),
            2 => Put(other[start..Math.Min(start + random.Next(1, 33), other.Length)], 0),
            3 or 4 => Put(BitConverter.GetBytes(Edges[random.Next(Edges.Length)]), sizeof(int)),
            5 or 6 => Put([(byte)random.Next(256)], 1),
            _ => Put([(byte)(bytes.ElementAtOrDefault(at) ^ (1 << random.Next(8)))], 1),
        };
    }
}
