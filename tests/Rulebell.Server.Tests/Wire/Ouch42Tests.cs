using Rulebell.Engine.Values;
using Rulebell.Server.Access;
using static Rulebell.Server.Tests.Wire.V42;

namespace Rulebell.Server.Tests.Wire;

public sealed class Ouch42Tests
{
    [Fact]
    public void An_order_is_accepted_executed_broken_and_cancelled()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn(), bob = venue.LogIn("BOB");
        WireMessage accepted = alice.Send(Enter("a", 'B', 500, 10.00m, capacity: '?')).Next();
        Assert.Equal(
            "A 36000000000000 a B 500 ABC 10.00 99998 ALIC Y 1 ON 0 NL",
            accepted.Describe("n1:8 t9:14 t23:1 n24:4 t28:8 p36:4 n40:4 t44:4 t48:1 n49:8 t57:2 n59:4 t63:3"));
        bob.Send(Enter("b", 'T', 200, 9.99m)[..48]).Gets("A b T 200 ABC 9.99", "E b 200 10.00 R 1");
        venue.Play("bust 1");
        alice.Send(Cancel("a")).Gets("E a 200 10.00 A 1", "B a 1 S", "C a 300 U").GetsNoMore();
        bob.Gets("B b 1 S").GetsNoMore();
    }

    [Fact]
    public void A_member_sees_and_cancels_only_its_own_orders()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn().Send(Enter("x", 'B', 100, 9.99m)).Gets("A x B 100 ABC 9.99");
        venue.LogIn("BOB").Send(Cancel("x"), Replace("x", "y", 100, 9.50m), Modify("x", 'B', 50), Enter("x", 'B', 200, 9.98m), Cancel("x"))
            .Gets("A x B 200 ABC 9.98", "C x 200 U").GetsNoMore();
        alice.GetsNoMore();
        Assert.Equal(100, Assert.Single(venue.Orders()).Leaves);
    }

    [Fact]
    public void A_used_token_gets_no_answer_whether_its_order_is_live_done_or_rejected()
    {
        using var venue = new Venue();
        byte[][] orders = [Enter("live", 'B', 100, 9m), Enter("done", 'B', 100, 9m, tif: 0), Enter("bad", 'B', 100, 9m, stock: "NO"),
            Enter("odd", '?', 1, 9m)];
        venue.LogIn().Send(orders).Gets("A live B 100 ABC 9.00", "A done B 100 ABC 9.00", "C done 100 I", "J bad S", "J odd O")
            .Send(orders).Send(Replace("live", "done", 100, 9.01m), Enter("LIVE", 'B', 100, 9m)).Gets("A LIVE B 100 ABC 9.00").GetsNoMore();
    }

    [Fact]
    public void A_cancel_names_the_intended_size_with_executions_included_and_may_be_repeated()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 500, 10m)).Gets("A a B 500 ABC 10.00");
        venue.Play("sell s 100 ABC 10.00");
        alice.Send(Cancel("a", 500), Cancel("a", 300), Cancel("a", 300), Cancel("a", 100), Cancel("a"))
            .Gets("E a 100 10.00 A 1", "C a 200 U", "C a 200 U").GetsNoMore();
    }

    [Fact]
    public void A_replace_counts_executions_along_the_whole_chain()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 500, 10m)).Gets("A a B 500 ABC 10.00");
        venue.Play("sell s 100 ABC 10.00");
        alice.Send(Replace("a", "b", 500, 10.01m), Replace("b", "c", 600, 10.01m, display: 'N'), Replace("a", "z", 500, 10m))
            .Gets("E a 100 10.00 A 1", "U b B 400 ABC 10.01 a", "U c B 500 ABC 10.01 b");
        venue.Play("sell s 50 ABC 10.00");
        alice.Send(Replace("c", "d", 600, 10m), Replace("d", "e", 150, 10m)).Gets("E c 50 10.01 J 2", "U d B 450 ABC 10.00 c", "C d 450 U")
            .GetsNoMore();
    }

    [Fact]
    public void A_replace_loses_its_place_and_a_smaller_modify_keeps_it()
    {
        using var venue = new Venue();
        venue.LogIn().Send(Enter("a", 'B', 300, 10m), Enter("b", 'B', 400, 10m), Enter("c", 'B', 500, 10m), Replace("a", "d", 100, 10m),
            Modify("b", 'B', 200))
            .Next(5);
        Assert.Equal([200, 500, 100], venue.Orders().Select(order => order.Leaves));
    }

    [Theory]
    [InlineData(1_000_000, "10.00", 'Y')]
    [InlineData(100, "10.001", 'Y')]
    [InlineData(100, "10.001", 'N')]
    [InlineData(100, "10.00", '?')]
    public void An_invalid_replace_cancels_the_order_and_spares_the_new_token(int shares, string price, char display)
    {
        using var venue = new Venue();
        decimal limit = decimal.Parse(price, System.Globalization.CultureInfo.InvariantCulture);
        venue.LogIn().Send(Enter("a", 'B', 100, 9m), Replace("a", "b", shares, limit, display: display), Enter("b", 'B', 100, 9m))
            .Gets("A a B 100 ABC 9.00", "C a 100 U", "A b B 100 ABC 9.00").GetsNoMore();
    }

    [Fact]
    public void An_order_locked_into_a_cross_stays_as_it_is_until_the_cross()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 300, 10m, tif: 0, cross: 'C', stock: "OWN")).Gets("A a B 300 OWN 10.00");
        venue.Play("sell s 100 OWN market tif=moc\n15:55 wait");
        alice.Send(Replace("a", "b", 300, 10.01m), Replace("a", "c", 200, 10m), Enter("b", 'B', 1, 9m), Cancel("a", 100), Cancel("a", 100),
            Cancel("a"), Cancel("a"))
            .Gets("J b R", "J c R", "I a", "P a");
        venue.Play("16:00 wait");
        alice.Gets("E a 100 10.00 C 1", "C a 200 C").GetsNoMore();
    }

    [Fact]
    public void A_modify_may_remark_a_sale_but_not_turn_it_into_a_purchase()
    {
        using var venue = new Venue();
        venue.LogIn().Send(Enter("a", 'S', 100, 10m), Modify("a", 'B', 100), Modify("a", 'T', 200), Cancel("a", 150))
            .Gets("A a S 100 ABC 10.00", "M a T 200", "T a 10.00 Y 2", "C a 50 U").GetsNoMore();
        Assert.Equal((Side.Short, 150), venue.Orders().Select(order => (order.Side, order.Leaves)).Single());
    }

    [Fact]
    public void A_slid_order_is_accepted_at_its_ranked_price_and_told_each_new_number_on_the_feed()
    {
        using var venue = new Venue(Venue.Usual + "10:00 away ABC X ask=10.01x100");
        SoupClient feed = venue.LogIn(service: "itch");
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 100, 10.03m)).Gets("A a B 100 ABC 10.01");
        venue.Play("away ABC X ask=10.05x100");
        alice.Gets("T a 10.01 Y 2").GetsNoMore();
        feed.Gets("A 1 B 100 ABC 10.00", "U 1 2 100 10.01");
    }

    [Fact]
    public void Each_time_in_force_ends_when_it_should_and_then_so_does_the_day()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn()
            .Send(Enter("seconds", 'B', 1, 9m, tif: 30), Enter("market", 'B', 2, 9m), Enter("system", 'B', 3, 9m, tif: 99_999));
        alice.Next(3);
        venue.Play("21:00 wait");
        Assert.Equal(
            ["10:00:30 C seconds 1 T", "16:00:00 C market 2 T", "20:00:00 C system 3 T", "20:00:00 S E"],
            alice.Next(4).Select(message => $"{new Timestamp(message.Number(1, 8)).ToShortString()} {Describe(message)}"));
        alice.Send(Enter("late", 'B', 1, 9m)).Gets("J late C");
    }

    [Fact]
    public void Each_display_letter_becomes_its_order_options()
    {
        using var venue = new Venue(Venue.Usual + "10:00 away ABC X bid=9.90x100 ask=10.10x100");
        SoupClient alice = venue.LogIn();
        var plain = new OrderOptions { Member = "ALICE", Port = "ouch" };
        (char, OrderOptions)[] letters =
        [
            ('Y', plain), ('N', plain with { Hidden = true }), ('A', plain with { Attributable = true }),
            ('P', plain with { PostOnly = true }), ('L', plain with { PostOnly = true, Attributable = true }),
            ('M', plain with { Peg = Peg.Midpoint }), ('W', plain with { Peg = Peg.Midpoint, PostOnly = true }),
            ('O', plain with { Retail = true }), ('Q', plain with { RetailImprove = true }),
        ];
        foreach ((char display, OrderOptions options) in letters)
        {
            alice.Send(Enter($"{display}", 'B', 100, 9.95m, display: display)).Gets($"A {display} B 100 ABC 9.95");
            Assert.Equal(options, Assert.Single(venue.Orders()).Options);
            alice.Send(Cancel($"{display}")).Gets($"C {display} 100 U");
        }
    }

    [Fact]
    public void Each_fault_is_rejected_with_its_own_letter()
    {
        using var venue = new Venue(Venue.Usual + "security OFF\n10:00 halt OFF", new Limits { OpenOrders = 1 });
        venue.LogIn().Send(
                Enter("1", 'B', 1_000_000, 9m), Enter("2", 'B', 0, 9m), Enter("3", 'B', 100, 9.001m), Enter("4", 'B', 100, 0m),
                Enter("5", 'B', 100, 9m, display: 'm'), Enter("6", 'B', 100, 9m, cross: 'E'), Enter("7", 'B', 100, 9m, cross: 'C'),
                Enter("8", 'B', 100, 9m, min: 50), Enter("9", 'B', 100, 9m, stock: "OFF"), Enter("10", 'B', 100, Market, cross: 'H'),
                Enter("11", 'B', 999_999, 9m), Enter("12", 'B', 1, 9m), Cancel("11"), Enter("12", 'B', 1, 9m))
            .Gets("J 1 Z", "J 2 O", "J 3 X", "J 4 X", "J 5 D", "J 6 R", "J 7 R", "J 8 N", "J 9 H", "J 10 R")
            .Gets("A 11 B 999999 ABC 9.00", "J 12 O", "C 11 999999 U").GetsNoMore();
    }

    [Fact]
    public void A_halt_cross_order_trades_in_the_reopening()
    {
        using var venue = new Venue(Venue.Usual + "10:00 pause OWN\n10:01 sell s 100 OWN 10.00");
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 100, Market, cross: 'H', stock: "OWN")).Gets("A a B 100 OWN 214748.3647");
        venue.Play("10:05 wait");
        alice.Gets("E a 100 10.00 K 1");
    }

    [Fact]
    public void The_operators_changes_reach_the_member()
    {
        using var venue = new Venue();
        SoupClient alice = venue.LogIn().Send(Enter("a", 'B', 300, 9m)).Gets("A a B 300 ABC 9.00");
        venue.Play("replace a qty=200\ncancel a");
        alice.Gets("M a B 200", "C a 200 S").GetsNoMore();
    }

    [Fact]
    public void System_hours_mean_the_day_under_a_rulebook_with_no_sessions()
    {
        using var venue = new Venue("rulebook plain\nsecurity ABC");
        venue.LogIn().Send(Enter("a", 'B', 100, 9m, tif: 99_999)).Gets("A a B 100 ABC 9.00");
    }
}
