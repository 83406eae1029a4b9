using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Limits;

internal static class Operations
{
    /// <summary>
    /// One result for each operation of a request, in order. Too many, or none, fail the request before any is done.
    /// </summary>
    public static TResult[] Map<TOperation, TResult>(TOperation[] operations, int limit, Converter<TOperation, TResult> perform)
    {
        if (operations.Length == 0 || operations.Length > limit)
        {
            throw new OpcUaException(operations.Length == 0 ? StatusCode.BadNothingToDo : StatusCode.BadTooManyOperations);
        }

        return Array.ConvertAll(operations, perform);
    }
}
