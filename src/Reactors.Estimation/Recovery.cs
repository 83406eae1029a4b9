namespace Reactors.Estimation;

/// <summary>Whether the model goes on from a checkpoint's temperatures, or why not.</summary>
internal enum Continuity
{
    Unbroken,
    LongGap,
    ChangedTrain,
    NotRunning,
}

/// <summary>What a checkpoint gave.</summary>
/// <param name="Unlearnt">The beds and the tags of which it knew nothing.</param>
internal sealed record Recovery(Continuity Continuity, IReadOnlyList<string> Unlearnt);
