using System.Globalization;
using Reactors.Model;

namespace Reactors.Plant.Measures;

/// <summary>A number in a unit.</summary>
internal readonly record struct Measure(double Value, UnitOfMeasure Unit)
{
    /// <summary>An SI value in the engineering unit of its quantity.</summary>
    public static Measure ForDisplay(double si, Quantity quantity)
    {
        var unit = Dimension.Of(quantity).Display;
        return new(unit.FromSi(si), unit);
    }

    /// <summary>Cuts text such as <c>7e-7 m2/s</c> where its number ends.</summary>
    public static (string Number, string Symbol) Split(string text)
    {
        text = text.Trim().Replace('−', '-');
        int end = 0;
        while (end < text.Length && text.AsSpan(end) switch
        {
            [(>= '0' and <= '9') or '.', ..] => true,
            ['+' or '-', ..] => end == 0 || text[end - 1] is 'e' or 'E',
            ['e' or 'E', (>= '0' and <= '9') or '+' or '-', ..] => true,
            _ => false,
        })
        {
            end++;
        }

        return (text[..end], text[end..].TrimStart());
    }

    /// <summary>To six figures, as a plant file would have it.</summary>
    public override string ToString() =>
        Value.ToString("G6", CultureInfo.InvariantCulture) + (Unit.Symbol is "" or "1" ? "" : " " + Unit.Symbol);
}
