using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <summary>Numbers a channel's chunks, so that none can be replayed, dropped or reordered (OPC 10000-6, 6.7.2.4).</summary>
internal sealed class SequenceNumbers(uint lastSent = 0)
{
    private const uint WrapsAbove = uint.MaxValue - 1024;
    private const uint WrapsToBelow = 1024;

    private uint? lastReceived;

    public uint Next() => lastSent = lastSent > WrapsAbove ? 1 : lastSent + 1;

    public void Accept(uint number)
    {
        if (lastReceived is { } last && number != last + 1 && !(last > WrapsAbove && number < WrapsToBelow))
        {
            throw new OpcUaException(
                StatusCode.BadSequenceNumberInvalid, $"Chunk {number} came after chunk {last}: one was replayed or lost.");
        }

        lastReceived = number;
    }
}
