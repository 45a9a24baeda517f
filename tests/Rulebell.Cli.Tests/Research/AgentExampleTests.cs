using Rulebell.Engine.Values;
using Rulebell.Formats.Rulebooks;
using Rulebell.Research;
using Rulebell.Research.Agents;

namespace Rulebell.Cli.Tests.Research;

/// <summary>The example of docs/simulation.md.</summary>
public sealed class AgentExampleTests
{
    [Fact]
    public void The_example_agent_buys_its_shares()
    {
        var buyer = new PatientBuyer();
        var measures = Simulation.Run("small-cap", Rulebook.Load("bzx").With("tick", "0.05").On(), seed: 1, buyer);
        Assert.Equal(1_000, buyer.Bought);
        Assert.True(measures["quoted_spread"] >= 0.05);
    }

    [Fact]
    public void The_manual_shows_this_code()
    {
        static string Read(string path) => string.Join('\n', File.ReadLines(Repository.PathOf(path)).Select(line => line.Trim()));
        string source = Read("tests/Rulebell.Cli.Tests/Research/AgentExampleTests.cs");
        string[] blocks = [.. Read("docs/simulation.md").Split("```csharp\n").Skip(1).Select(piece => piece.Split("```")[0])];
        Assert.Equal(3, blocks.Length);
        Assert.All(blocks, block => Assert.Contains(block, source));
    }

    private sealed class PatientBuyer() : Agent("patient", TimeSpan.FromSeconds(30))
    {
        private ulong order;

        public long Bought { get; private set; }

        public override void Act(Trader trader)
        {
            trader.Cancel(order);
            Price bid = trader.Market.Nbbo.Bid;
            if (Bought < 1_000 && !bid.IsNone)
                order = trader.Send(Side.Buy, 1_000 - Bought, bid);
        }

        public override void OnFill(Side side, long quantity, Price price) => Bought += quantity;
    }
}
