using CsCheck;

namespace Rulebell.Engine.Tests.Simulation;

internal static class Seeded
{
    /// <summary>CsCheck seeds only its first case. This fixes them all, and hands it one that fails, to shrink and report.</summary>
    public static void Sample<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 1);
        for (int done = 0; done < count; done++)
        {
            string seed = random.ToString();
            T sample = cases.Generate(random, null, out _);
            if (Record.Exception(() => property(sample)) is not { } failure)
                continue;
            cases.Sample(property, seed: seed, iter: 5_000, threads: 1);
            Assert.Fail(failure.ToString());
        }
    }
}
