using Reactors.Estimation.Fitting;
using Reactors.Model.Beds;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Files;
using Reactors.Plant;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Offline.Fitting;

/// <summary>What a user asks to have fitted. The data's columns say whether they are rates, operating points or a history.</summary>
internal sealed record FitRequest(PlantSource Source, IReadOnlyList<string> Data, TableOptions Options)
{
    /// <summary>As <see cref="PlantParameter.Parse"/> reads them; none for the usual ones.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>The bed whose catalyst gave the rates.</summary>
    public string? Bed { get; init; }

    /// <summary>s, over which a history's rows are averaged.</summary>
    public double? Step { get; init; }

    /// <summary>Whether rows with times are steady states all the same.</summary>
    public bool IsSteady { get; init; }

    public bool IgnoresUnknown { get; init; }

    /// <inheritdoc cref="AdjustablePlant.OnTrial"/>
    public Action? OnTrial { get; init; }

    /// <summary>Reads and checks all the input, and returns the fit itself, which may take long.</summary>
    /// <param name="note">Is told what the user should know of the data.</param>
    /// <exception cref="BadInputException">The plant file, a parameter or the data are wrong.</exception>
    public Func<FitReport> Prepare(Action<string> note, CancellationToken cancellation)
    {
        var plant = Source.Load();
        List<PlantParameter> chosen = [.. Parameters.Select(argument => PlantParameter.Parse(argument, Source, plant.Train))];
        List<BedSpec> beds = [.. plant.Train.Units.OfType<BedSpec>()];
        List<string> notes = [];
        using var files = ExportFiles.Open(Data, Options, cancellation);
        var request = Channels.RequestFor(plant);
        var (names, hasTime) = History.Peek(files, [.. new TagBinding(plant, request).Wanted, .. RateFile.Wanted]);
        if (RateFile.Has(names))
        {
            var rateFit = new RateFit(MeasuredBed(beds, chosen).MainCharge, RateFile.Read(files, IgnoresUnknown, notes, cancellation));
            var law = Adjustable(rateFit.UsualParameters());
            notes.ForEach(note);
            return () => rateFit.Run(law);
        }

        var adjustable =
            Adjustable([.. beds.Select(bed => PlantParameter.Parse($"{bed.MainCharge.Name}.catalyst.activity", Source, plant.Train))]);
        bool isHistory = hasTime && !IsSteady;
        using var tags = RecordedTags.Read(files, plant, request with { IgnoresTime = !isHistory }, cancellation);
        Experiment experiment = isHistory
            ? HistoryCondenser.Read(tags, plant, Step, notes, cancellation)
            : PointFile.Read(tags, plant, IgnoresUnknown, notes);
        notes.ForEach(note);
        return () => ExperimentFit.Run(adjustable, experiment);

        AdjustablePlant Adjustable(IReadOnlyList<PlantParameter> usual) =>
            new(Source, chosen.Count > 0 ? chosen : usual, cancellation) { OnTrial = OnTrial };
    }

    private BedSpec MeasuredBed(List<BedSpec> beds, List<PlantParameter> chosen)
    {
        string? name = Bed ?? chosen.FirstOrDefault()?.Path.Split('.')[0];
        return beds.Find(bed => name is null ? beds.Count == 1 : bed.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException(beds.Count == 0
                ? $"{Source.Path} has no bed, so it has no rate law to fit."
                : $"{Data[0]} holds rates: say with --bed whose catalyst they are of. "
                    + $"The beds are {Wording.List(beds.Select(bed => bed.Name))}.");
    }
}
