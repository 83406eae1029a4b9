using System.Diagnostics.CodeAnalysis;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>
/// Splits the operations of one service into requests that the server takes, and sends them one at a time:
/// some PLCs count concurrent requests together against their limit.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds no handle.")]
internal sealed class Batcher
{
    private const int LargestBatch = 1000;

    private readonly SemaphoreSlim turn = new(1);
    private int size = LargestBatch;

    /// <summary>Takes up the server's stated limit. Missing or zero means that it states none.</summary>
    public void Limit(DataValue stated)
    {
        if (stated.Value.ToNumber() is >= 1 and < LargestBatch and var limit)
        {
            size = (int)limit;
        }
    }

    /// <param name="refused">The result of an item that is too much even alone, such as a huge array.</param>
    public async Task<TResult[]> RunAsync<TItem, TResult>(
        TItem[] items, Func<TItem[], Task<TResult[]>> call, Func<StatusCode, TResult> refused, CancellationToken cancel)
    {
        var sizeBefore = size;
        var results = new List<TResult>(items.Length);
        while (results.Count < items.Length)
        {
            await turn.WaitAsync(cancel);
            var batch = items[results.Count..Math.Min(results.Count + size, items.Length)];
            try
            {
                var answers = await call(batch);
                results.AddRange(answers.Length == batch.Length
                    ? answers
                    : throw new OpcUaException(
                        StatusCode.BadUnknownResponse, $"The server gave {answers.Length} results for {batch.Length} nodes."));
            }
            catch (OpcUaException error) when (batch.Length > 1 && IsTooMuch(error.Status))
            {
                size = batch.Length / 2;
            }
            catch (OpcUaException error) when (IsTooMuch(error.Status))
            {
                // That item was to blame, not the size of the batch.
                results.Add(refused(error.Status));
                size = sizeBefore;
            }
            finally
            {
                turn.Release();
            }
        }

        return [.. results];
    }

    private static bool IsTooMuch(StatusCode status) => status is StatusCode.BadTooManyOperations
        or StatusCode.BadRequestTooLarge or StatusCode.BadResponseTooLarge or StatusCode.BadEncodingLimitsExceeded;
}
