using Rulebell.Engine.Values;

namespace Rulebell.Engine.Messages;

/// <summary>All that one day hands to the next, besides members' settings. Orders do not outlive the day.</summary>
internal sealed record CarriedState(long LastTradeNumber, IReadOnlyList<CarriedSecurity> Securities);

/// <param name="Security">With its new close and pilot group, and with no issue price once it has opened.</param>
/// <param name="Halted">A regulatory halt is still on.</param>
/// <param name="Restricted">The short-sale restriction was on when the day ended.</param>
/// <param name="Triggered">It was triggered on that day, so it lasts through the next trading day.</param>
/// <param name="Date">The day that ended.</param>
internal sealed record CarriedSecurity(Security Security, bool Halted, bool Restricted, bool Triggered, DateOnly? Date);
