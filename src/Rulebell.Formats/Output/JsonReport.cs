using System.Text.Encodings.Web;
using System.Text.Json;

namespace Rulebell.Formats.Output;

/// <summary>A verb's result as one indented JSON object.</summary>
internal static class JsonReport
{
    /// <summary>Writes an object, whose properties <paramref name="write"/> supplies, and a line end.</summary>
    public static void Write(Stream output, Action<Utf8JsonWriter> write)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, options))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
        output.Flush();
    }
}
