using static Rulebell.Server.Tests.Wire.SoupClient;

namespace Rulebell.Server.Tests.Wire;

/// <summary>OUCH 4.2, written from the specification.</summary>
internal static class V42
{
    public const decimal Market = 214_748.3647m;

    public static byte[] Enter(
        string token, char side, long shares, decimal price, long tif = 99_998, char display = 'Y', char cross = 'N', string stock = "ABC",
        long min = 0, char iso = 'N', char capacity = 'A') =>
    [
        .. Text("O" + token, 15), (byte)side, .. Number(shares, 4), .. Text(stock, 8), .. Price(price, 4), .. Number(tif, 4),
        .. Text($"    {display}{capacity}{iso}"), .. Number(min, 4), .. Text($"{cross} "),
    ];

    public static byte[] Replace(string existing, string token, long shares, decimal price, long tif = 99_998, char display = 'Y') =>
        [.. Text("U" + existing, 15), .. Text(token, 14), .. Number(shares, 4), .. Price(price, 4), .. Number(tif, 4),
            .. Text($"{display}N"), 0, 0, 0, 0];

    public static byte[] Cancel(string token, long shares = 0) => [.. Text("X" + token, 15), .. Number(shares, 4)];

    public static byte[] Modify(string token, char side, long shares) => [.. Text("M" + token, 15), (byte)side, .. Number(shares, 4)];

    public static byte[] Price(decimal price, int width) => Number((long)(price * 10_000), width);

    public static string Describe(WireMessage message)
    {
        (int length, string layout) = message.Type switch
        {
            'S' => (10, "t9:1"),
            'A' => (66, "t9:14 t23:1 n24:4 t28:8 p36:4"),
            'U' => (80, "t9:14 t23:1 n24:4 t28:8 p36:4 t65:14"),
            'C' => (28, "t9:14 n23:4 t27:1"),
            'E' => (40, "t9:14 n23:4 p27:4 t31:1 n32:8"),
            'B' => (32, "t9:14 n23:8 t31:1"),
            'J' => (24, "t9:14 t23:1"),
            'T' => (36, "t9:14 p23:4 t27:1 n28:8"),
            'M' => (28, "t9:14 t23:1 n24:4"),
            _ => (23, "t9:14"),
        };
        Assert.Equal(length, message.Bytes.Length);
        return message.Describe(layout);
    }
}

/// <summary>OUCH 5.0, written from the specification.</summary>
internal static class V50
{
    public static byte[] Query => Text("Q");

    public static byte[] Enter(
        long number, char side, long shares, decimal price, char tif = '0', char display = 'Y', byte[] options = null) =>
    [
        (byte)'O', .. Number(number, 4), (byte)side, .. Number(shares, 4), .. Text("ABC", 8), .. V42.Price(price, 8),
        .. Text($"{tif}{display}ANN"), .. Text($"id{number}", 14), .. Number(options?.Length ?? 0, 2), .. options ?? [],
    ];

    public static byte[] Replace(long existing, long number, long shares, decimal price) =>
        [(byte)'U', .. Number(existing, 4), .. Number(number, 4), .. Number(shares, 4), .. V42.Price(price, 8),
            .. Text($"0YNid{number}", 17), 0, 0];

    public static byte[] Cancel(long number, long shares = 0) => [(byte)'X', .. Number(number, 4), .. Number(shares, 4)];

    public static byte[] Modify(long number, char side, long shares) => [(byte)'M', .. Number(number, 4), (byte)side, .. Number(shares, 4)];

    public static byte[] Option(int tag, long value, int width) => [(byte)(width + 1), (byte)tag, .. Number(value, width)];

    public static string Describe(WireMessage message)
    {
        (long length, string layout) = message.Type switch
        {
            'S' => (10, "t9:1"),
            'A' => (64 + message.Number(62, 2), "n9:4 t13:1 n14:4 t18:8 p26:8 t48:14"),
            'U' => (68 + message.Number(66, 2), "n9:4 n13:4 t17:1 n18:4 t22:8 p30:8 t52:14"),
            'C' => (18, "n9:4 n13:4 t17:1"),
            'E' => (36 + message.Number(34, 2), "n9:4 n13:4 p17:8 t25:1 n26:8"),
            'B' => (36, "n9:4 n13:8 t21:1 t22:14"),
            'J' => (29, "n9:4 n13:2 t15:14"),
            'T' => (30, "n9:4 p13:8 t21:1 n22:8"),
            'M' => (18, "n9:4 t13:1 n14:4"),
            'R' => (16 + message.Number(14, 2), "n9:4 t13:1 n17:1 n18:8 n27:1 n28:4 n33:1 p34:8"),
            _ => (13, "n9:4"),
        };
        Assert.Equal(length, message.Bytes.Length);
        return message.Describe(layout);
    }
}
