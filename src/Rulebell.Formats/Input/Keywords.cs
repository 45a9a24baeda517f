using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Rulebell.Formats.Input;

/// <summary>The words that users read and type for an enum: <c>ShortExempt</c> is <c>short-exempt</c>.</summary>
internal static class Keywords
{
    public static string Word<T>(this T value)
        where T : struct, Enum => Spelled<T>.Words[Spelled<T>.IndexOf(value)];

    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => Spelled<T>.Words;

    /// <summary>Takes any letter case, and a space, an underscore or nothing in place of a hyphen.</summary>
    public static bool TryParse<T>(ReadOnlySpan<char> word, out T value)
        where T : struct, Enum
    {
        int index = IndexOf(word, Spelled<T>.Words);
        value = index < 0 ? default : Spelled<T>.Values[index];
        return index >= 0;
    }

    /// <summary>Which of some lower-case words this is, as loosely as <see cref="TryParse"/> takes it; -1 if none.</summary>
    public static int IndexOf(ReadOnlySpan<char> word, ReadOnlySpan<string> words)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (Matches(word, words[i]))
                return i;
        }

        return -1;
    }

    /// <summary>Yes or no in their usual spellings, or null.</summary>
    public static bool? Flag(ReadOnlySpan<char> word) =>
        IndexOf(word, ["yes", "y", "true", "t", "on", "1", "x"]) >= 0 ? true
        : IndexOf(word, ["no", "n", "false", "f", "off", "0"]) >= 0 ? false
        : null;

    private static bool Matches(ReadOnlySpan<char> typed, string word)
    {
        int at = 0;
        foreach (char letter in word)
        {
            if (letter is '-' or '_')
                at += at < typed.Length && typed[at] is '-' or '_' or ' ' ? 1 : 0;
            else if (at >= typed.Length || (char.IsAsciiLetterUpper(typed[at]) ? typed[at++] | 0x20 : typed[at++]) != letter)
                return false;
        }

        return at == typed.Length;
    }

    private static class Spelled<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] Words = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);

        public static int IndexOf(T value)
        {
            // Nearly every enum counts from nought, so its first byte is its place.
            int guess = Unsafe.As<T, byte>(ref value);
            return guess < Values.Length && EqualityComparer<T>.Default.Equals(Values[guess], value) ? guess : Array.IndexOf(Values, value);
        }
    }
}
