using Reactors.Cli.Frame;

return await Application.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);
