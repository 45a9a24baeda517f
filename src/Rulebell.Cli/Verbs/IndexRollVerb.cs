using Rulebell.BackOffice.Index;
using Rulebell.Cli.Shell;

namespace Rulebell.Cli.Verbs;

internal sealed class IndexRollVerb() : IndexVerb(
    "roll",
    "Roll the tail hedge alone, with the underlying in place of the stocks.",
    "rulebell index roll --chains examples/index/chains.csv --q-ratio examples/index/q.csv")
{
    protected override IndexPlan Plan(Invocation call, HedgeData hedge, IndexSettings settings) => IndexPlan.HedgeAlone(hedge, settings);
}
