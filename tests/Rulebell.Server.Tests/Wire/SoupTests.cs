using Rulebell.Server.Access;
using static Rulebell.Server.Tests.Wire.V42;

namespace Rulebell.Server.Tests.Wire;

public sealed class SoupTests
{
    private const string Dated = "date 2017-11-01\n" + Venue.Usual + "10:00 wait";

    [Fact]
    public void A_login_starts_at_any_sequence_number_however_it_is_aligned()
    {
        using var venue = new Venue(Dated);
        venue.LogIn().Send([.. Enumerable.Range(2, 5000).Select(number => Enter($"{number}", 'B', 1, 9m))]).Next(5000);
        (string Asked, int First)[] logins =
        [
            ("2", 2), ("1024".PadLeft(20), 1024), ("1025".PadLeft(20, '0'), 1025), ("  4000", 4000), ("5001", 5001), ("0", 5001),
            ("", 5001),
        ];
        foreach ((string asked, int first) in logins)
        {
            SoupClient client = venue.Connect("ouch");
            Assert.Equal($"A1711010001{first,20}", client.LogIn("alice", sequence: asked).Text(0, 31));
            client.Gets($"A {first} B 1 ABC 9.00");
        }

        Assert.Equal($"{5002,20}", venue.Connect("ouch").LogIn("ALICE", sequence: new string('9', 20)).Text(11, 20));
        SoupClient again = venue.Connect("ouch");
        again.LogIn("ALICE", session: "1711010001");
        again.Gets("S S", "A 2 B 1 ABC 9.00");
    }

    [Theory]
    [InlineData("ouch", "ALICE", "secret", "", "A")]
    [InlineData("ouch", "alice", "SECRET", "", "A")]
    [InlineData("ouch", "ALICE", "other", "", "JA")]
    [InlineData("itch", "ALICE", "", "", "JA")]
    [InlineData("ouch5", "EVE", "secret", "", "JA")]
    [InlineData("ouch", "", "", "", "JA")]
    [InlineData("itch", "BOB", "other", "YESTERDAY", "JS")]
    public void A_login_needs_the_members_password_and_the_current_session(string service, string user, string password, string session,
        string answer)
    {
        using var venue = new Venue(credentials: """
            operator = "0123456789abcdef"
            [[member]]
            name = "ALICE"
            password = "secret"
            [[member]]
            name = "BOB"
            password = "other"
            """);
        SoupClient client = venue.Connect(service);
        Assert.Equal(answer, client.LogIn(user, password, session).Text(0, answer.Length));
        if (answer != "A")
            Assert.Empty(client.ReadToEnd());
    }

    [Theory]
    [InlineData("itch", "", "A")]
    [InlineData("ouch", "", "JA")]
    [InlineData("itch", "operator = \"0123456789abcdef\"\n[[member]]\nname = \"ALICE\"\npassword = \"secret\"", "JA")]
    public void Only_a_feed_with_no_credentials_takes_a_blank_name(string service, string credentials, string answer)
    {
        using var venue = new Venue(credentials: credentials == "" ? null : credentials);
        Assert.Equal(answer, venue.Connect(service).LogIn("").Text(0, answer.Length));
    }

    [Fact]
    public void An_idle_link_gets_heartbeats_and_only_a_silent_client_is_dropped()
    {
        using var venue = new Venue(limits: new Limits { Silence = TimeSpan.FromSeconds(3) });
        SoupClient silent = venue.LogIn(), alive = venue.LogIn();
        for (int beat = 0; beat < 4; beat++)
        {
            alive.Write(SoupClient.Packet('R', []));
            Assert.Equal("H"u8, alive.ReadPacket().Bytes);
        }

        alive.GetsNoMore();
        Assert.EndsWith("heartbeat", System.Text.Encoding.ASCII.GetString(Assert.Single(silent.ReadToEnd()).Bytes));
    }

    [Fact]
    public void Packets_may_come_a_byte_at_a_time_and_the_answer_still_comes_after_the_client_has_finished()
    {
        using var venue = new Venue();
        SoupClient client = venue.Connect("ouch");
        byte[] debug = SoupClient.Packet('+', SoupClient.Text("hello"));
        foreach (byte part in (byte[])[.. debug, .. SoupClient.Login("ALICE"), .. debug, .. SoupClient.Packet('U', Enter("a", 'B', 1, 9m))])
            client.Write([part]);
        client.FinishSending();
        Assert.Equal('A', client.ReadPacket().Type);
        Assert.Empty(client.Gets("S S", "A a B 1 ABC 9.00").ReadToEnd());
    }

    [Fact]
    public void Every_connection_of_a_member_gets_its_messages()
    {
        using var venue = new Venue();
        SoupClient mirror = venue.LogIn();
        venue.LogIn().Send(Enter("a", 'B', 1, 9m)).Gets("A a B 1 ABC 9.00");
        mirror.Send(Enter("a", 'B', 1, 9m), Cancel("a")).Gets("A a B 1 ABC 9.00", "C a 1 U").GetsNoMore();
    }

    [Fact]
    public void Orders_are_cancelled_with_the_last_connection_only_where_the_port_asks_for_it()
    {
        using var venue = new Venue(Venue.Usual + "member ALICE port=ouch cancel-on-disconnect=on\n10:00 wait");
        SoupClient mirror = venue.LogIn();
        venue.LogIn().Send(Enter("a", 'B', 1, 9m)).Gets("A a B 1 ABC 9.00").GetsNoMore();
        venue.LogIn("BOB").Send(Enter("b", 'B', 2, 9m)).Gets("A b B 2 ABC 9.00").GetsNoMore();
        Assert.Equal([1, 2], venue.Orders().Select(order => order.Leaves));
        mirror.Gets("A a B 1 ABC 9.00").GetsNoMore();
        SoupClient again = venue.Connect("ouch");
        again.LogIn("ALICE", sequence: "3");
        again.Gets("C a 1 U");
        Assert.Equal(2, Assert.Single(venue.Orders()).Leaves);
    }

    [Fact]
    public void A_restart_keeps_every_message_at_its_number_and_every_token_used()
    {
        using var venue = new Venue(Dated);
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 500, 10m), Enter("bad", 'B', 1, 9m, display: '?'), Enter("s", 'S', 100, 10m));
        alice.Send(Replace("a", "b", 500, 10m, display: 'N'), Enter("x", 'S', 100, 11m), Modify("x", 'E', 100), Enter("end", 'B', 7, 9m))
            .Next(10);
        List<string> before = [.. Everything(venue, "ouch"), .. Everything(venue, "itch")];

        venue.Restart();
        Assert.Equal(before, [.. Everything(venue, "ouch"), .. Everything(venue, "itch")]);
        alice = venue.Connect("ouch");
        Assert.Equal('A', alice.LogIn("ALICE", session: "1711010001", sequence: "12").Type);
        alice.Send(Enter("a", 'B', 500, 10m), Enter("bad", 'B', 1, 9m), Replace("b", "c", 300, 9m), Cancel("x"))
            .Gets("U c B 200 ABC 9.00 b", "C x 100 U");
        venue.Play("bust 1");
        alice.Gets("B a 1 S", "B s 1 S").GetsNoMore();
    }

    [Fact]
    public void A_new_day_ends_the_session_and_starts_another_from_one()
    {
        using var venue = new Venue(Dated);
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 1, 9m)).Gets("A a B 1 ABC 9.00"), feed = venue.LogIn(service: "itch");
        venue.Play("date 2017-11-02\n10:00 wait");
        Assert.Equal('Z', Assert.Single(alice.Gets("C a 1 T", "S E").ReadToEnd()).Type);
        Assert.Equal(["S S C", "Z"], feed.ReadToEnd()[^2..].Select(packet => packet.Describe(packet.Type == 'S' ? "t1:1 t12:1" : "")));

        Assert.Equal("JS", venue.Connect("ouch").LogIn("ALICE", session: "1711010001").Text(0, 2));
        alice = venue.Connect("ouch");
        Assert.Equal($"A1711020002{1,20}", alice.LogIn("ALICE").Text(0, 31));
        alice.Send(Enter("a", 'B', 1, 9m)).Gets("S S", "A a B 1 ABC 9.00");
        feed = venue.Connect("itch");
        feed.LogIn("FEED");
        feed.Gets("S O", "R ABC  100 C  2 N 0 N", "Y ABC 0");
    }

    private static IEnumerable<string> Everything(Venue venue, string service)
    {
        int count =
            int.Parse(venue.Connect(service).LogIn("ALICE", sequence: "0").Text(11, 20), System.Globalization.CultureInfo.InvariantCulture);
        SoupClient client = venue.Connect(service);
        client.LogIn("ALICE");
        return client.Next(count).Select(message => message.ToString());
    }
}
