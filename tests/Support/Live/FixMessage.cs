namespace Rulebell.Tests;

/// <summary>A FIX message as it came, with a bar for each separator. A tag that comes twice fails the test.</summary>
internal sealed class FixMessage(string text)
{
    private readonly Dictionary<int, string> fields = text.Split(['\u0001', '|'], StringSplitOptions.RemoveEmptyEntries)
        .Select(field => field.Split('=', 2)).ToDictionary(pair => int.Parse(pair[0], provider: null), pair => pair[1]);

    public string Type => this[35];

    public long Number => long.Parse(this[34], provider: null);

    /// <summary>Null if it is absent.</summary>
    public string this[int tag] => fields.GetValueOrDefault(tag);

    /// <summary>Asserts fields given as <c>35=8|150=0</c>. No value means absent, and one that ends in a star is a prefix.</summary>
    public FixMessage Has(string expected)
    {
        foreach (string[] pair in expected.Split('|').Select(field => field.Split('=', 2)))
        {
            string actual = this[int.Parse(pair[0], provider: null)] ?? "";
            bool matches = pair[1] is [.. var start, '*'] ? actual.StartsWith(start, StringComparison.Ordinal) : actual == pair[1];
            Assert.True(matches, $"Expected {pair[0]}={pair[1]} in {this}");
        }

        return this;
    }

    /// <summary>What must be the same when it is sent again.</summary>
    public string Content() => string.Join('|', fields.Where(field => field.Key is not (9 or 10 or 43 or 52 or 122)));

    public override string ToString() => text.Replace('\u0001', '|');
}
