namespace Rulebell.Engine.Tests.Simulation;

public class SimulationTests
{
    [Fact]
    public void The_checker_finds_nothing_in_random_days_of_every_order_type()
    {
        long commands = 0;
        var faults = new List<(int Seed, Exception Fault)>();
        int[] seeds = [.. RandomFlow.Seeds(100)];
        foreach (int seed in seeds)
        {
            Flow flow = RandomFlow.Of(seed);
            commands += flow.Commands.Count;
            if (Trial.FaultIn(flow) is { } fault)
                faults.Add((seed, fault));
        }

        TestContext.Current.TestOutputHelper.WriteLine($"Checked {commands} commands of {seeds.Length} seeds.");
        string[] reports =
        [
            .. faults.GroupBy(found => found.Fault.Message, (_, like) =>
                $"Seed {like.First().Seed} (of {like.Count()}): {Trial.Report(RandomFlow.Of(like.First().Seed), like.First().Fault)}"),
        ];
        Assert.True(reports.Length == 0, string.Join('\n', reports));
    }
}
