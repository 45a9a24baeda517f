using System.Xml.Linq;
using Rulebell.Formats.Charts;

namespace Rulebell.Formats.Tests.Charts;

public class LineChartTests
{
    [Fact]
    public void Names_stay_text_and_days_are_labelled_as_dates()
    {
        int day = new DateOnly(2017, 11, 1).DayNumber;
        var chart = new LineChart("A & B", ChartAxis.Day, "Level", [new("<script>", [(day, 1), (day + 1, 3), (day + 2, 2)])]);

        var texts = XElement.Parse(chart.ToSvg()).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value).ToList();

        Assert.Contains("A & B", texts);
        Assert.Contains("<script>", texts);
        Assert.Contains("2017-11-02", texts);
    }
}
