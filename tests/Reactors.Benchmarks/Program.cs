using Reactors.Benchmarks;

Dictionary<string, Func<Task<int>>> parts = new()
{
    ["steps"] = () => Task.FromResult(Microbenchmarks.Run()),
    ["scans"] = () => Task.FromResult(TrainBenchmarks.RunSlowestScans()),
    ["race"] = Race.RunAsync,
    ["accuracy"] = GridAccuracy.RunAsync,
    ["commands"] = CommandTimes.RunAsync,
    ["fmu"] = FmuSpeed.RunAsync,
    ["lockstep"] = Lockstep.RunAsync,
    ["life"] = LifeAccuracy.RunAsync,
    ["service"] = ServiceCost.RunAsync,
    ["soak"] = Soak.RunAsync,
};

if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark \"{unknown}\". Choose from {string.Join(", ", parts.Keys)}.");
    return 2;
}

// These take up to half an hour each, so they run only by name.
int status = 0;
foreach (string name in args.Length > 0 ? args : parts.Keys.Where(name => name is not ("service" or "soak")))
{
    Console.WriteLine($"\n== {name}");
    status |= await parts[name]();
}

return status;
