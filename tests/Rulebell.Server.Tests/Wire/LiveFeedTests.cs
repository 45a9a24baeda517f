using Rulebell.Engine.Messages;
using Rulebell.Formats.Itch;

namespace Rulebell.Server.Tests.Wire;

public sealed class LiveFeedTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_live_feed_of_a_day_with_every_order_type_is_the_same_as_its_file_before_and_after_a_restart(int seed)
    {
        Flow flow = RandomFlow.Of(seed);

        // A scenario cannot spell the grounds for an extension that only the exchange itself may give.
        flow = flow with
        {
            Commands = [.. flow.Commands.TakeWhile(each => each.Kind != CommandKind.NewDay).Where(each => each.Kind != CommandKind.Extend)],
        };
        using var file = new MemoryStream();
        var recording = new ItchRecording(flow.NewExchange(), file);
        foreach (Command command in flow.Commands)
            recording.Apply(command);
        recording.Finish();
        string[] expected = [.. WireMessage.Split(file.ToArray()).SkipLast(1).Select(message => message.ToString())];

        using var venue = new Venue(flow.ToScenario());
        Assert.Equal(expected, Feed(venue, expected.Length));
        venue.Restart();
        Assert.Equal(expected, Feed(venue, expected.Length));
    }

    private static IEnumerable<string> Feed(Venue venue, int count)
    {
        SoupClient client = venue.Connect("itch");
        client.LogIn("FEED");
        return client.Next(count).Select(message => message.ToString());
    }
}
