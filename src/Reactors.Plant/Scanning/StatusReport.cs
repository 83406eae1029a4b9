using System.Collections.Immutable;

namespace Reactors.Plant.Scanning;

/// <summary>Collects what is amiss in one scan, and ranks it as NAMUR NE 107 does: 1 before 2 before 3 before 4.</summary>
internal sealed class StatusReport
{
    private readonly List<(Status Status, string Reason)> findings = [];

    public Status Status => findings.Count == 0 ? Status.Normal : findings[0].Status;

    /// <summary>The gravest first.</summary>
    public ImmutableArray<string> Reasons => findings.Count == 0 ? [] : [.. findings.Select(finding => finding.Reason)];

    public void Clear() => findings.Clear();

    public void Add(Status status, IEnumerable<string> reasons)
    {
        foreach (string reason in reasons)
        {
            Add(status, reason);
        }
    }

    public void Add(Status status, string reason)
    {
        int place = findings.Count;
        while (place > 0 && findings[place - 1].Status > status)
        {
            place--;
        }

        findings.Insert(place, (status, reason));
    }
}
