using Reactors.Estimation.Fitting;

namespace Reactors.Offline.Fitting;

/// <summary>What a fit found.</summary>
/// <param name="Summary">A sentence on what was fitted to what.</param>
/// <param name="Tables">How well the data are met.</param>
internal sealed record FitReport(string Summary, AdjustablePlant Plant, FitResult Result, IReadOnlyList<TextTable> Tables);

/// <summary>A table for people to read.</summary>
internal sealed record TextTable(string[] Header, IReadOnlyList<string[]> Rows);
