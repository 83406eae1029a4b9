using System.Security.Cryptography;
using System.Text;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Estimation.Unknowns;

/// <summary>Short texts that change when a description does, by which a checkpoint knows what still applies.</summary>
internal static class Signature
{
    /// <summary>Probes only look, so they are no part of it.</summary>
    public static string Of(TrainSpec train) => Hash(
    [
        train.Feed,
        .. Enum.GetValues<Species>().Select(species => (object)train.Feed.Composition[species]),
        .. train.Units.Select(unit => unit is BedSpec bed ? (bed.Name, Of(bed), bed.Strips, bed.Shells, bed.Scheme) : (object)unit),
    ]);

    /// <summary>What was learnt of a bed outlasts another grid, but not another size, catalyst or stated activity.</summary>
    public static string Of(BedSpec bed) => Hash(
    [
        bed with { Strips = 1, Shells = 1, Scheme = default, Probes = [], ActivityProfile = [] },
        .. bed.ActivityProfile.Cast<object>(),
    ]);

    private static string Hash(IEnumerable<object> parts) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', parts.Select(part => Invariant($"{part}"))))), 0, 8);
}
