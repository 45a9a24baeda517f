using System.Diagnostics;
using System.Text.Json;

namespace Rulebell.Cli.Tests;

/// <summary><c>rulebell serve</c> as a process of its own on free loopback ports, so that it can be killed.</summary>
internal sealed class ServerProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> error;
    private readonly JsonElement endpoints;

    /// <param name="data">Its data folder.</param>
    /// <param name="prelude">Shell commands to run first, such as a <c>ulimit</c>.</param>
    public ServerProcess(string data, string prelude = "")
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        string[] command =
        [
            Path.Combine(AppContext.BaseDirectory, "Rulebell.Cli"), "serve", "--data", data, "--clock", "manual",
            "--http", "0", "--fix", "0", "--ouch", "0", "--itch", "0",
        ];
        process = Process.Start(new ProcessStartInfo("sh", ["-c", $"{prelude}\nexec \"$@\"", "sh", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        error = process.StandardError.ReadToEndAsync();
        if (process.StandardOutput.ReadLine() is null)
            Assert.Fail($"It did not start: {error.Result}");
        endpoints = JsonElement.Parse(File.ReadAllText(Path.Combine(data, "endpoints.json")));
        Api = new ApiClient(PortOf("http"));
    }

    public ApiClient Api { get; }

    public int PortOf(string service) => endpoints.GetProperty(service).GetInt32();

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public (int Code, string Error) WaitForExit()
    {
        Assert.True(process.WaitForExit(60_000));
        return (process.ExitCode, error.Result);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Api.Dispose();
    }
}
