using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>What the demo's plant really did, with the time stamps of the soft sensor's history.</summary>
internal sealed record TrueHistory(HistoryReader Reader);
