using Microsoft.AspNetCore.Http;
using Reactors.Plant;
using Reactors.Plant.Laboratory;

namespace Reactors.Service.Page;

/// <summary>The form for the results of manual tags, which are typed and shown in each tag's own unit.</summary>
internal sealed class LabPanel(LabBook book)
{
    private const int Shown = 30;

    public LabView View() => new(
        [.. book.Entries.TakeLast(Shown).Reverse().Select(entry => new LabEntryView(entry, entry == book.Withdrawable(entry.Tag)))],
        book.Problem);

    /// <param name="now">The time of the last scan.</param>
    public Task<IResult> EnterAsync(HttpRequest request, DateTimeOffset now) => PageJson.WriteAsync<Typed>(
        request,
        """an object such as {"tag": "QL210", "value": 0.31, "sampledAt": 1767225600}""",
        typed => Refusals(() => book.Enter(typed.Tag ?? "", typed.Value, typed.SampledAt, now)));

    public Task<IResult> WithdrawAsync(HttpRequest request, DateTimeOffset now) => PageJson.WriteAsync<Withdrawal>(
        request,
        """an object such as {"tag": "QL210", "sampledAt": 1767225600}""",
        withdrawal => Refusals(() => book.Withdraw(withdrawal.Tag ?? "", withdrawal.SampledAt, now)));

    private static Task<IEnumerable<string>> Refusals(Action write)
    {
        try
        {
            write();
            return Task.FromResult<IEnumerable<string>>([]);
        }
        catch (Exception exception) when (exception is BadInputException or JobFailedException)
        {
            return Task.FromResult<IEnumerable<string>>([exception.Message]);
        }
    }

    private sealed record Typed(string? Tag, double Value, DateTimeOffset SampledAt);

    private sealed record Withdrawal(string? Tag, DateTimeOffset SampledAt);
}

/// <param name="Entries">The newest first.</param>
internal sealed record LabView(IReadOnlyList<LabEntryView> Entries, string? Problem);

internal sealed record LabEntryView(LabEntry Entry, bool CanWithdraw);
