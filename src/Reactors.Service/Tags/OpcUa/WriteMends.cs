using Reactors.OpcUa.Types;
using Reactors.Plant.Description;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>What to do about an output tag that refuses its writes. <c>check</c> writes nothing, and so cannot foresee them all.</summary>
internal static class WriteMends
{
    /// <param name="status">The name of the server's answer.</param>
    public static string For(string status, Tag tag) => status switch
    {
        nameof(StatusCode.BadOutOfRange) =>
            $"The value is beyond the tag's type or its EURange. Widen that in the server, or correct the output's \"unit\"{UnitOf(tag)}.",
        nameof(StatusCode.BadNotWritable) or nameof(StatusCode.BadUserAccessDenied) => "Make it writable in the server, for our login.",
        nameof(StatusCode.BadTypeMismatch) =>
            "Give it the type Float or Double in the server. If it is an array, give the output an \"index\".",
        nameof(StatusCode.BadWriteNotSupported) when tag.Index is not null =>
            "The server cannot write one element of an array. Give the output a tag of its own.",
        nameof(StatusCode.BadIndexRangeNoData) or nameof(StatusCode.BadIndexRangeInvalid) => "Correct its \"index\", which counts from 0.",
        nameof(StatusCode.BadNodeIdUnknown) or nameof(StatusCode.BadNodeIdInvalid) or nameof(StatusCode.BadAttributeIdInvalid) =>
            "Find it with 'reactors browse', and correct \"tag\", \"node\" or opcUa.namespace.",
        _ => "Look for the reason in the server's log, and check the server's link to its controller.",
    };

    /// <summary>It goes on from the word "unit".</summary>
    public static string UnitOf(Tag tag) => tag.Unit.Label.Length > 0 ? $", which is now {tag.Unit.Label}" : "";
}
