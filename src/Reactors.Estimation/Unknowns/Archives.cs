using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>Passes each number of a state to an archive, in a fixed order.</summary>
internal delegate void Persister(ref StateArchive archive);

internal static class Archives
{
    public static int LengthOf(Persister persist)
    {
        var archive = StateArchive.Counting();
        persist(ref archive);
        return archive.Length;
    }

    public static double[] Save(Persister persist)
    {
        var state = new double[LengthOf(persist)];
        var archive = StateArchive.Saving(state);
        persist(ref archive);
        return state;
    }

    public static void Restore(Persister persist, ReadOnlySpan<double> state)
    {
        var archive = StateArchive.Restoring(state);
        persist(ref archive);
    }

    public static void KeepFlag(this ref StateArchive archive, ref bool flag)
    {
        double number = flag ? 1 : 0;
        archive.Keep(ref number);
        flag = number != 0;
    }
}
