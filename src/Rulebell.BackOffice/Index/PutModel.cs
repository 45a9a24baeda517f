using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Rulebell.BackOffice.Index;

/// <summary>Black-Scholes for a European put with no interest or dividends. Volatility is a fraction a year.</summary>
internal static class PutModel
{
    public const string Name = "Black-Scholes";

    public static decimal Price(decimal spot, decimal strike, int days, double volatility) =>
        days <= 0 ? Math.Max(0, strike - spot) : Math.Round((decimal)Value((double)spot, (double)strike, days, volatility), 6);

    public static double? ImpliedVolatility(decimal spot, decimal strike, int days, decimal price)
    {
        double Excess(double volatility) => Value((double)spot, (double)strike, days, volatility) - (double)price;
        return days > 0 && Brent.TryFindRoot(Excess, 0.01, 5, 1e-10, 200, out double root) ? root : null;
    }

    private static double Value(double spot, double strike, int days, double volatility)
    {
        double spread = volatility * Math.Sqrt(days / 365.0);
        double d1 = (Math.Log(spot / strike) / spread) + (spread / 2);
        return (strike * Normal.CDF(0, 1, spread - d1)) - (spot * Normal.CDF(0, 1, -d1));
    }
}
