using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Reactors.Testing.NodeOpcUa;

/// <summary>A command failed in node-opcua. The message is its own, and usually names a status code.</summary>
public sealed class NodeOpcUaException(string message) : Exception(message);

/// <summary>
/// A script of <c>tests/node</c>, driven by JSON lines. It ends with its input, so it cannot outlive the tests.
/// </summary>
internal sealed class NodeProcess : IAsyncDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly Process process;
    private readonly ConcurrentDictionary<int, TaskCompletionSource<JsonElement>> pending = new();
    private readonly ConcurrentQueue<string> log = new();
    private readonly Lock writing = new();
    private readonly Task exited;
    private int lastId;

    /// <summary>Skips the test if Node or node-opcua is missing.</summary>
    public NodeProcess(string script)
    {
        var node = Prerequisite.Program("node");
        Prerequisite.Require(Directory.Exists(Repository.PathOf("tests", "node", "node_modules", "node-opcua")), "node-opcua");
        Scratch = new();
        process = Process.Start(new ProcessStartInfo(node, [Repository.PathOf("tests", "node", script)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.OutputDataReceived += (_, line) => Receive(line.Data);
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        exited = process.WaitForExitAsync();
    }

    public ScratchFolder Scratch { get; }

    public async Task<T> CallAsync<T>(string command, object? args = null)
    {
        var id = Interlocked.Increment(ref lastId);
        var reply = pending[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (writing)
        {
            process.StandardInput.WriteLine(JsonSerializer.Serialize(new { id, command, args }, Json));
        }

        if (await Task.WhenAny(reply.Task, exited, Task.Delay(Deadline)) != reply.Task)
        {
            throw new InvalidOperationException($"node-opcua did not answer \"{command}\". It logged:\n{string.Join('\n', log)}");
        }

        var answer = await reply.Task;
        return answer.TryGetProperty("error", out var error)
            ? throw new NodeOpcUaException(error.GetString()!)
            : answer.GetProperty("result").Deserialize<T>(Json)!;
    }

    public Task CallAsync(string command, object? args = null) => CallAsync<JsonElement>(command, args);

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await exited;
        process.Dispose();
        Scratch.Dispose();
    }

    private void Receive(string? line)
    {
        if (line?.StartsWith("{\"id\":", StringComparison.Ordinal) != true)
        {
            log.Enqueue(line ?? "");
            return;
        }

        var reply = JsonElement.Parse(line);
        if (pending.TryRemove(reply.GetProperty("id").GetInt32(), out var waiting))
        {
            waiting.SetResult(reply);
        }
    }
}
