using Reactors.Estimation.Life;
using Reactors.Model;

namespace Reactors.Plant.Life;

/// <summary>A plot in the plant's units, for a report or the page to draw.</summary>
/// <param name="X">The title of the x axis; null for dates, which are in Unix seconds.</param>
internal sealed record Chart(string Title, string? X, string Y, IReadOnlyList<Curve> Curves)
{
    /// <summary>A value that the y axis must reach, or null.</summary>
    public double? Reaches { get; init; } = 0;
}

/// <param name="Name">Empty for one that goes with another of its colour.</param>
/// <param name="Colour">A place in the palette.</param>
/// <param name="Y">NaN leaves a gap.</param>
internal sealed record Curve(string Name, CurveStyle Style, int Colour, double[] X, double[] Y);

internal enum CurveStyle
{
    Line,
    Dashed,
    Markers,
}

/// <summary>The plots by which a catalyst is judged.</summary>
internal sealed class Charts(Statements statements)
{
    /// <summary>The rise along a bed, its front, its activity and, where it is measured, its resistance.</summary>
    public IEnumerable<Chart> Of(BedAssessment bed)
    {
        var length = statements.Units.Of(Quantity.Length);
        yield return new(
            "Share of the temperature rise",
            $"Depth [{length.Symbol}]",
            "%",
            [
                .. bed.Profiles.SelectMany((profile, i) => new[]
                {
                    Along(Statements.Date(profile.Time), CurveStyle.Line, i, profile.Fitted),
                    Along("", CurveStyle.Markers, i, profile.Probes),
                }),
            ]);

        yield return new("Poisoned share of the bed" + Unless(bed.ShowsFront), null, "%",
        [
            Past(bed, "Fitted", CurveStyle.Line, state => 100 * state.PoisonedShare),
            Past(bed, "95 % range", CurveStyle.Dashed, state => 100 * state.PoisonedRange.Low),
            Past(bed, "", CurveStyle.Dashed, state => 100 * state.PoisonedRange.High),
            ToCome("If it stays on stream", CurveStyle.Line, front => front.Share),
            ToCome("", CurveStyle.Dashed, front => front.Low),
            ToCome("", CurveStyle.Dashed, front => front.High),
        ])
        {
            Reaches = 100,
        };

        double first = bed.States[0].Activity / 100;
        yield return new("Mean activity" + Unless(bed.ShowsActivity), null, "% of the first",
        [
            Past(bed, "Fitted", CurveStyle.Line, state => state.Activity / first),
            Past(bed, "95 % range", CurveStyle.Dashed, state => state.ActivityRange.Low / first),
            Past(bed, "", CurveStyle.Dashed, state => state.ActivityRange.High / first),
        ]);

        if (bed.States[0].Resistance is > 0 and var clean)
        {
            yield return new(
                "Pressure drop at the same flow", null, "% of the first",
                [Past(bed, "", CurveStyle.Line, state => 100 * state.Resistance / clean)]);
        }

        Curve Along(string name, CurveStyle style, int colour, IReadOnlyList<RisePoint> points) =>
            new(name, style, colour, [.. points.Select(point => length.FromSi(point.Depth))],
                [.. points.Select(point => 100 * point.Share)]);

        Curve ToCome(string name, CurveStyle style, Func<FrontToCome, double> share) => new(
            name, style, 1, [.. bed.Outlook.Select(front => (double)front.Time.ToUnixTimeSeconds())],
            [.. bed.Outlook.Select(front => 100 * share(front))]);

        static string Unless(bool isSeen) => isSeen ? "" : " (hardly seen)";
    }

    /// <summary>The train's outlet CO against a bed's inlet temperature.</summary>
    /// <param name="present">What to call the point that the advice starts from.</param>
    public Chart Of(Advice advice, string present)
    {
        var (unit, co) = (statements.UnitOf(advice), statements.Units[statements.OutletCO]);
        var settings = advice.Curve;

        // The dashes go on to the neighbouring points, so that the curve has no gap.
        bool IsNearALimit(int i) => settings.Skip(i - 1).Take(i == 0 ? 2 : 3).Any(setting => setting.Broken is not null);
        Curve[] curves =
        [
            Through("Within the limits", CurveStyle.Line, 0, settings, i => settings[i].Broken is null),
            Through("Beyond a limit", CurveStyle.Dashed, 0, settings, IsNearALimit),
            Through(present, CurveStyle.Markers, 1, [advice.Present], _ => true),
            Through("Best", CurveStyle.Markers, 2, [advice.Best], _ => advice.IsWithinLimits),
        ];
        return new("Outlet CO against inlet temperature", $"{advice.Bed} inlet [{unit.Symbol}]", co.Symbol, [.. curves.Where(Shows)])
        {
            Reaches = null,
        };

        Curve Through(string name, CurveStyle style, int colour, IReadOnlyList<Setting> points, Func<int, bool> isShown) => new(
            name,
            style,
            colour,
            [.. points.Select(point => unit.FromSi(point.Value))],
            [.. points.Select((point, i) => isShown(i) ? co.FromSi(point.OutletCO) : double.NaN)]);

        static bool Shows(Curve curve) => Array.Exists(curve.Y, double.IsFinite);
    }

    // A gap parts one charge from the next.
    private static Curve Past(BedAssessment bed, string name, CurveStyle style, Func<CatalystState, double> value)
    {
        var points = bed.States
            .GroupBy(state => state.Charge)
            .SelectMany(charge => charge
                .Select(state => (X: (double)state.Time.ToUnixTimeSeconds(), Y: value(state)))
                .Append((X: charge.Last().Time.ToUnixTimeSeconds() + 1, Y: double.NaN)))
            .ToList();
        return new(name, style, 0, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }
}
