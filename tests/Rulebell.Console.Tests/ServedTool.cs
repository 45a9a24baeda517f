using System.Diagnostics;
using System.Text.Json;

namespace Rulebell.Web.Tests;

/// <summary><c>rulebell serve</c> on free loopback ports: the tool that RULEBELL_TOOL names, or else the one that was built.</summary>
internal sealed class ServedTool : IDisposable
{
    private static readonly string Tool =
        Environment.GetEnvironmentVariable("RULEBELL_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "Rulebell.Cli");

    private readonly string[] options;
    private Process process;

    /// <param name="setup">The set-up scenario; null for none.</param>
    /// <param name="credentials">The text of a credentials file; null for none.</param>
    /// <param name="more">Further options.</param>
    public ServedTool(string setup, string credentials = null, params string[] more)
    {
        options =
        [
            .. setup is null ? [] : new[] { Folder.Write("setup.bell", setup) },
            .. credentials is null ? [] : new[] { "--credentials", Folder.Write("credentials.toml", credentials) },
            .. more,
        ];
        Start();
    }

    public TempFolder Folder { get; } = new();

    public int Port { get; private set; }

    public ApiClient Api { get; private set; }

    public int PortOf(string service) =>
        JsonElement.Parse(File.ReadAllText(Folder.PathOf("data/endpoints.json"))).GetProperty(service).GetInt32();

    /// <summary>Starts it; after <see cref="Stop"/>, on the same port and journal.</summary>
    public void Start()
    {
        string[] ports = ["--http", $"{Port}", "--fix", "0", "--ouch", "0", "--itch", "0"];
        process = Launch(["serve", .. options, "--data", "data", "--clock", "manual", .. ports]);
        if (process.StandardOutput.ReadLine() is null)
            Assert.Fail($"It did not start: {process.StandardError.ReadToEnd()}");
        Port = PortOf("http");
        Api ??= new ApiClient(Port);
    }

    public void Stop()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>The output of another verb, which must succeed.</summary>
    public string Run(params string[] arguments)
    {
        using Process other = Launch(arguments);
        string output = other.StandardOutput.ReadToEnd(), error = other.StandardError.ReadToEnd();
        other.WaitForExit();
        Assert.True(other.ExitCode == 0, output + error);
        return output;
    }

    /// <summary>Asserts that a scenario passes its own expectations, and makes the trades that the server made on a date.</summary>
    public void AssertReproduces(string scenario, string date = null)
    {
        string[] keys = ["time", "symbol", "qty", "price", "aggressor", "buy_member", "sell_member"];
        string[] live = TradesOf(Api.Events().Where(each => date is null || ApiClient.Pick(each, "date") == date));
        IEnumerable<JsonElement> played =
            Run("run", scenario, "--format", "jsonl").Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonElement.Parse(line));
        Assert.NotEmpty(live);
        Assert.Equal(live, TradesOf(played));
        Run("test", scenario);

        string[] TradesOf(IEnumerable<JsonElement> events) =>
            [.. events.Where(each => ApiClient.Pick(each, "event") == "trade").Select(each => ApiClient.Pick(each, keys))];
    }

    public void Dispose()
    {
        Stop();
        Api.Dispose();
        Folder.Dispose();
    }

    private Process Launch(string[] arguments) => Process.Start(new ProcessStartInfo(Tool, arguments)
    {
        WorkingDirectory = Folder.Root,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    });
}
