using System.Text;
using Fastenshtein;

namespace Rulebell.Formats.Input;

/// <summary>The parts of a message that speak of what the user wrote.</summary>
internal static class Wording
{
    private const int MostQuoted = 60;
    private const int MostListed = 14;

    /// <summary>The user's text in quotes, cut if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length > MostQuoted ? $"'{Printable(text[..MostQuoted].ToString())}...'" : $"'{Printable(text.ToString())}'";

    /// <summary>Text that cannot drive a terminal: control characters are spelled out.</summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        var safe = new StringBuilder();
        foreach (char c in text)
            safe.Append(IsUnsafe(c) ? $"\\u{(int)c:x4}" : c);
        return safe.ToString();
    }

    /// <summary>"unknown setting 'tik'; did you mean 'tick'?", or with the choices if none is near and they are few.</summary>
    public static string Unknown(string what, ReadOnlySpan<char> word, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        string advice = Nearest(word, choices) is { } nearest ? $"; did you mean {Quote(nearest)}?"
            : choices.Length is > 0 and <= MostListed ? $"; use {Either(choices)}"
            : "";
        return $"unknown {what} {Quote(word)}{advice}";
    }

    /// <summary>The known word that this one most likely misspells, or null.</summary>
    public static string? Nearest(ReadOnlySpan<char> word, IEnumerable<string> known)
    {
        if (word.Length is 0 or > MostQuoted)
            return null;
        string typed = word.ToString().ToLowerInvariant();
        int allowed = Math.Max(1, (typed.Length + 1) / 3);
        return known.Select(choice => (Word: choice, Distance: Distance(typed, choice.ToLowerInvariant())))
            .Where(choice => choice.Distance <= allowed).OrderBy(choice => choice.Distance).FirstOrDefault().Word;
    }

    /// <summary>"a, b or c".</summary>
    public static string Either(IReadOnlyList<string> words) =>
        words.Count == 1 ? words[0] : $"{string.Join(", ", words.SkipLast(1))} or {words[^1]}";

    /// <summary>"1 trade", "1,200 trades".</summary>
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    // Control characters, those that turn the direction of text, and the two that XML cannot hold.
    private static bool IsUnsafe(char c) =>
        char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    // Two swapped letters are one slip of the fingers, though Levenshtein counts two.
    private static int Distance(string typed, string choice)
    {
        int distance = Levenshtein.Distance(typed, choice);
        return distance == 2 && typed.Order().SequenceEqual(choice.Order()) ? 1 : distance;
    }
}
