using Rulebell.Engine.Values;

namespace Rulebell.Research.Agents;

/// <summary>A security's true value in dollars: a geometric random walk with a step each second.</summary>
internal sealed class Fundamental(double value, double volatility, Timestamp start, SeededRandom random)
{
    private Timestamp nextStep = start.PlusSeconds(1);

    public double At(Timestamp time)
    {
        // Even steps between these bounds have a variance of 1, and a minute of them is as good as normal.
        for (; nextStep <= time; nextStep = nextStep.PlusSeconds(1))
            value *= 1 + (volatility / Math.Sqrt(60) * Math.Sqrt(12) * (random.Uniform() - 0.5));
        return value;
    }
}
