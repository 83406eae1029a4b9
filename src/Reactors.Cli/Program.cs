using Reactors.Cli.Frame;

WarmUp.Start();
return await Application.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);
