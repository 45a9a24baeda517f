using System.Globalization;
using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;
using Rulebell.Formats.Scenarios;

namespace Rulebell.Cli.Bench;

/// <summary>Writes a built-in flow as an order table, so that another engine can be timed on the very same messages.</summary>
internal static class FlowTable
{
    private static readonly Field[] Fields =
    [
        new("time", FieldType.Time), new("action"), new("id"), new("symbol"), new("side"), new("qty", FieldType.Whole),
        new("price", FieldType.Number), new("leaves", FieldType.Whole), new("tif"),
    ];

    public static void Write(OrderFlow flow, Stream output)
    {
        Exchange names = flow.NewExchange();
        RowWriter rows = RowFormats.Create(OutputFormat.Csv, output, Fields);
        foreach (Command command in flow.Commands)
        {
            bool isNew = command.Kind == CommandKind.New;
            string action = command.Kind switch
            {
                CommandKind.New when command.Detail is null => "new",
                CommandKind.Cancel or CommandKind.Reduce => "cancel",
                CommandKind.Replace => "replace",
                _ => throw new InputException("--out writes an order table, which cannot hold this flow's quotes; use --rulebook plain"),
            };
            rows.Time(command.Time).Text(action).Text(command.Id.ToString(CultureInfo.InvariantCulture))
                .Text(isNew ? names.NameOf(command.Symbol) : null).Text(isNew ? command.Side.Word() : null)
                .Whole(isNew || command.Kind == CommandKind.Reduce ? command.Quantity : null).Price(command.Price)
                .Whole(command.Kind == CommandKind.Replace ? command.Quantity : null).Text(isNew ? command.TimeInForce.Word() : null)
                .EndRow();
        }

        rows.Finish();
    }
}
