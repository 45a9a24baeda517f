using Rulebell.Engine.Values;
using Rulebell.Formats.Wire;
using Rulebell.Server.Ouch;
using static Rulebell.Server.Tests.Wire.V50;

namespace Rulebell.Server.Tests.Wire;

public sealed class Ouch50Tests
{
    private const string Quoted = Venue.Usual + "10:00 away ABC X bid=9.90x100 ask=10.10x100";

    [Fact]
    public void An_order_is_accepted_replaced_modified_executed_broken_and_cancelled()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn(service: "ouch5").Send(Enter(1, 'B', 500, 10m), Replace(1, 2, 400, 10.01m), Modify(2, 'B', 300))
            .Gets("A 1 B 500 ABC 10.00 id1", "U 1 2 B 400 ABC 10.01 id2", "M 2 B 300");
        venue.Play("sell s 100 ABC 10.00\nbust 1");
        alice.Send(Cancel(1), Cancel(2)).Gets("E 2 100 10.01 A 1", "B 2 1 S id2", "C 2 200 U").GetsNoMore();
    }

    [Fact]
    public void A_number_that_does_not_rise_is_taken_for_a_resend_until_the_next_day()
    {
        using var venue = new Venue("date 2017-11-01\n" + Venue.Usual + "10:00 wait");
        venue.LogIn(service: "ouch5")
            .Send(Query, Enter(5, 'B', 100, 9m), Enter(5, 'B', 100, 9m), Enter(4, 'B', 100, 9m), Enter(6, 'B', 0, 9m))
            .Send(Enter(6, 'B', 1, 9m), Query, Replace(5, 7, 100, 9.001m), Query)
            .Gets("Q 1", "A 5 B 100 ABC 9.00 id5", "J 6 19 id6", "Q 7", "C 5 100 U", "Q 7").GetsNoMore();
        venue.Restart();
        venue.LogIn(service: "ouch5").Send(Enter(6, 'B', 1, 9m), Query).Gets("Q 7");
        venue.Play("date 2017-11-02\n10:00 wait");
        venue.LogIn(service: "ouch5").Send(Query, Enter(1, 'B', 100, 9m)).Gets("Q 1", "A 1 B 100 ABC 9.00 id1");
    }

    [Fact]
    public void A_reserve_order_is_restated_with_each_new_display()
    {
        using var venue = new Venue();
        SoupClient alice =
            venue.LogIn(service: "ouch5").Send(Enter(1, 'S', 500, 10m, options: Option(5, 200, 4))).Gets("A 1 S 500 ABC 10.00 id1");
        venue.Play("buy b 200 ABC 10.00");
        alice.Gets("E 1 200 10.00 A 1", "R 1 R 1 2 22 200 23 10.00");
    }

    [Fact]
    public void Each_option_becomes_its_order_option_and_is_echoed()
    {
        using var venue = new Venue(Quoted);
        SoupClient alice = venue.LogIn(service: "ouch5");
        var plain = new OrderOptions { Member = "ALICE", Port = "ouch5" };
        (char Tif, char Display, byte[] Options, OrderOptions Expected)[] cases =
        [
            ('0', 'N', Option(3, 200, 4), plain with { Hidden = true, Min = 200 }),
            ('5', 'A', Option(4, 'R', 1), plain with { Attributable = true, Retail = true }),
            ('0', 'Y', [.. Option(5, 200, 4), .. Option(13, 100, 4)], plain with { Show = 200, Range = 100 }),
            ('0', 'Y', [.. Option(6, 'R', 1), .. Option(7, -200, 4)], plain with { Peg = Peg.Primary, Offset = -0.02m }),
            ('0', 'N', Option(6, 'M', 1), plain with { Peg = Peg.Midpoint, Hidden = true }),
            ('0', 'Y', Option(9, 99_800, 8), plain with { Discretion = 0.03m }),
            ('0', 'Y', Option(12, 'P', 1), plain with { PostOnly = true }),
            ('0', 'Y', Option(14, 0x5343414E, 4), plain with { Route = true }),
            ('6', 'Y', Option(15, 60, 4), plain with { Expire = Timestamp.At(10, 1) }),
            ('0', 'N', Option(17, 'Q', 1), plain with { RetailImprove = true, Hidden = true }),
        ];
        for (int number = 1; number <= cases.Length; number++)
        {
            (char tif, char display, byte[] options, OrderOptions expected) = cases[number - 1];
            WireMessage accepted = alice.Send(Enter(number, 'B', 500, 9.95m, tif, display, options)).Next();
            Assert.Equal($"A {number} B 500 ABC 9.95 id{number}", Describe(accepted));
            Assert.Equal(options, accepted.Bytes[64..]);
            Assert.Equal(expected, Assert.Single(venue.Orders()).Options);
            alice.Send(Cancel(number)).Gets($"C {number} 500 U");
        }
    }

    [Fact]
    public void An_option_that_is_unknown_unsupported_or_misshapen_rejects_the_order()
    {
        using var venue = new Venue(Quoted);
        byte[][] options = [Option(99, 0, 4), Option(16, 'Y', 1), Option(3, 100, 2), [9, 3], [0], Option(6, '?', 1)];
        venue.LogIn(service: "ouch5").Send([.. options.Select((option, at) => Enter(at + 1, 'B', 100, 9m, options: option))])
            .Gets("J 1 15 id1", "J 2 15 id2", "J 3 15 id3", "J 4 15 id4", "J 5 15 id5", "J 6 5 id6").GetsNoMore();
    }

    [Fact]
    public void Nasdaqs_own_packets_decode_and_encode_back_to_the_same_bytes()
    {
        var version = new Ouch50();
        OuchRequest enter = version.Read(Recorded("EnterOrderMessage").Bytes);
        Assert.Equal(Recorded("EnterOrderMessage").Bytes, (byte[])
        [
            (byte)enter.Type, .. SoupClient.Number((long)enter.Token, 4), (byte)enter.Side, .. SoupClient.Number(enter.Shares, 4),
            .. SoupClient.Number((long)enter.Stock, 8), .. SoupClient.Number((long)enter.Price, 8),
            .. SoupClient.Text($"{(char)enter.TimeInForce}{enter.Display}{enter.Capacity}{enter.Iso}{enter.Cross}"),
            .. SoupClient.Number((long)(enter.ClientId >> 64), 6), .. SoupClient.Number((long)enter.ClientId, 8),
            .. SoupClient.Number(enter.Options.Length, 2), .. enter.Options.Span,
        ]);
        OuchRequest cancel = version.Read(Recorded("CancelOrderMessage").Bytes);
        Assert.Equal(Recorded("CancelOrderMessage").Bytes, Cancel((long)cancel.Existing, cancel.Shares));

        // An Accepted message echoes an Enter Order message, so that is cut out of it and read.
        WireMessage accepted = Recorded("OrderAcceptedMessage"), canceled = Recorded("CanceledMessage");
        byte[] echoed = [(byte)'O', .. accepted.Bytes[9..36], .. accepted.Bytes[44..47], .. accepted.Bytes[48..]];
        var written = new MessageWriter();
        version.Acknowledge(written, new Timestamp(accepted.Number(1, 8)), version.Read(echoed), (ulong)accepted.Number(36, 8));
        version.Canceled(written, new Timestamp(canceled.Number(1, 8)), (ulong)canceled.Number(9, 4), canceled.Number(13, 4),
            canceled.Letter(17));
        Assert.Equal([accepted.Bytes, canceled.Bytes], WireMessage.Split(written.Written).Select(message => message.Bytes));
    }

    [Fact]
    public void Nasdaqs_own_order_and_heartbeat_are_taken_as_they_are()
    {
        byte[][] packets = [RecordedPacket("ClientHeartbeatPacket"), RecordedPacket("EnterOrderMessage")];
        using var venue = new Venue($"security {Recorded("EnterOrderMessage").Text(10, 8)}\n10:00 wait");
        SoupClient client = venue.LogIn(service: "ouch5");
        Array.ForEach(packets, client.Write);
        Assert.Equal(Recorded("EnterOrderMessage").Bytes[1..28], client.Next().Bytes[9..36]);
        client.ReadPacket();
        Assert.Equal(RecordedPacket("ServerHeartbeatPacket"), client.Packets[^1].Bytes);
    }

    private static WireMessage Recorded(string name) => new(RecordedPacket(name)[3..]);

    /// <summary>The TCP payload of a capture of one Ethernet frame, which may have a VLAN tag and a trailer.</summary>
    private static byte[] RecordedPacket(string name)
    {
        var frame = new WireMessage(File.ReadAllBytes(Repository.OutsideData($"ouch-5.0/{name}.pcap"))[40..]);
        int ip = frame.Number(12, 2) == 0x8100 ? 18 : 14, tcp = ip + (4 * (frame.Bytes[ip] & 15));
        return frame.Bytes[(tcp + (4 * (frame.Bytes[tcp + 12] >> 4)))..(ip + (int)frame.Number(ip + 2, 2))];
    }
}
