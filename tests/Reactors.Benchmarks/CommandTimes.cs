using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>Commands that a user waits for, as whole processes.</summary>
internal static class CommandTimes
{
    public static async Task<int> RunAsync()
    {
        using var folder = new ScratchFolder();
        string train = Repository.PathOf("config", "shift-train.json");
        var (aged, history) = (Repository.Case("aged.json"), Repository.Case("aged-history.csv"));
        (string Name, double Goal, int Runs, string[] Arguments)[] commands =
        [
            ("steady, two beds", 0.5, 11, ["steady", train]),
            ("steady --json, two beds", 0.5, 11, ["steady", train, "--json"]),
            ("replay, the aged day", 30, 3, ["replay", aged, history, "--out", folder.PathOf("day.csv")]),
        ];

        int status = 0;
        Console.WriteLine("Command                  Processor s  Goal, s");
        foreach (var (name, goal, runs, arguments) in commands)
        {
            double seconds = (await Shell.Median(runs, () => Shell.Reactors(arguments))).TotalSeconds;
            Console.WriteLine(Invariant($"{name,-23}  {seconds,11:0.00}  {goal,7}"));
            status |= seconds <= goal ? 0 : 1;
        }

        return status;
    }
}
