using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Rulebell.Formats.Input;

namespace Rulebell.Formats.Charts;

/// <summary>One line of a chart. A Y that is not a number leaves a gap.</summary>
internal sealed record ChartLine(string Name, IEnumerable<(double X, double Y)> Points);

/// <summary>What the X values of a chart are.</summary>
internal enum ChartAxis
{
    Number,

    /// <summary>A <see cref="DateOnly.DayNumber"/>.</summary>
    Day,

    /// <summary>Seconds after midnight.</summary>
    TimeOfDay,
}

/// <summary>A line chart as an SVG element that stands in a page or in a file of its own.</summary>
internal sealed record LineChart(string Title, ChartAxis X, string YTitle, IReadOnlyList<ChartLine> Lines)
{
    private const string Figure = "#,0.######";

    // The Okabe-Ito colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    public string? XTitle { get; init; }

    public string ToSvg()
    {
        var model = new PlotModel
        {
            Title = Title,
            TitleFontSize = 15,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            DefaultColors = [.. Colours.Select(OxyColor.Parse)],

            // The exporter only estimates the width of text, and would clip the labels.
            PlotMargins = new OxyThickness(80, 10, 40, 50),
            Axes =
            {
                new LinearAxis { Position = AxisPosition.Bottom, Title = XTitle, LabelFormatter = Label, IntervalLength = 110 },
                new LinearAxis { Title = YTitle, AxisTitleDistance = 16, MajorGridlineStyle = LineStyle.Solid, StringFormat = Figure },
            },
            Legends = { new Legend { LegendPosition = LegendPosition.TopLeft, LegendItemSpacing = 40 } },
        };
        if (X != ChartAxis.Number)
            model.Axes[0].MinimumMajorStep = 1;
        foreach (ChartLine line in Lines)
        {
            var series = new LineSeries { Title = line.Name, StrokeThickness = 1.5 };
            series.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(series);
        }
        string svg = SvgExporter.ExportToString(model, 900, 400, isDocument: false);
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];
    }

    private string Label(double x) => X switch
    {
        ChartAxis.Day => DateOnly.FromDayNumber((int)Math.Clamp(x, 0, DateOnly.MaxValue.DayNumber)).ToIso(),
        ChartAxis.TimeOfDay => TimeSpan.FromSeconds(x).ToString(@"hh\:mm\:ss", CultureInfo.InvariantCulture),
        _ => x.ToString(Figure, CultureInfo.InvariantCulture),
    };
}
