using System.Security.Cryptography;

namespace Reactors.OpcUa.Server.Limits;

/// <summary>Where a session's unfinished answers of one service go on (OPC 10000-4, 7.9). Each point serves once.</summary>
internal sealed class ContinuationPoints<T>(int limit)
    where T : class
{
    private readonly List<(byte[] Point, T State, long Request)> held = [];
    private long request;

    /// <summary>A new request may take the places of the points that earlier ones left behind, but not of its own.</summary>
    public void BeginRequest() => request++;

    /// <summary>Null if there is no room.</summary>
    public byte[]? Add(T state)
    {
        if (held.Count >= limit)
        {
            if (held[0].Request == request)
            {
                return null;
            }

            held.RemoveAt(0);
        }

        held.Add((RandomNumberGenerator.GetBytes(16), state, request));
        return held[^1].Point;
    }

    /// <summary>Null if the point is unknown or used up.</summary>
    public T? Take(byte[] point)
    {
        var index = held.FindIndex(entry => entry.Point.AsSpan().SequenceEqual(point));
        if (index < 0)
        {
            return null;
        }

        var state = held[index].State;
        held.RemoveAt(index);
        return state;
    }
}
