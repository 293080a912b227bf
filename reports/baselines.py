"""Names the DP's plans that stand beside a result, and says how they differ."""

from dataclasses import replace

from ..language import _
from ..model.result import Result


def baselines(result: Result) -> list[Result]:
    """List the plans that a result is compared with. Where there are two DPs, each has a name of its own."""
    published, same_limits = result.baseline, result.baseline_same_limits
    if published is None:
        return []
    if same_limits is None:
        return [published]
    return [replace(published, name=_("DP as published")), replace(same_limits, name=_("DP with the same limits"))]


def how_baselines_differ(result: Result) -> list[str]:
    """Give the sentences that a reader needs in order to take a gain over the DP for what it is."""
    sentences = []
    if result.baseline is not None and result.baseline_same_limits is not None:
        sentences.append(
            _(
                "Where VesselDays leaves days open, the DP as published is held to the days that its first stage works "
                "out, while the DP with the same limits may use the whole year, as this plan may. Gains and "
                "differences are measured from the better of the two."
            )
        )
    if result.baseline is not None and result.constrained:
        sentences.append(_("The DP does not keep the added constraints."))
    return sentences


def gain_lines(result: Result) -> list[str]:
    """Say what each DP catches, and how much more this plan has than the better of them."""
    best = result.best_baseline
    if best is None:
        return []
    lines = []
    for baseline in baselines(result):
        figures = {"name": baseline.name or _("DP"), "catch": baseline.catch_t, "days": baseline.ground_days}
        lines.append(_("{name}: {catch:,.1f} t in {days:,d} ground days.", **figures))
    gain_t = round(result.catch_t - best.catch_t, 1) or 0.0  # never -0.0
    if result.for_profit:
        margin = round(result.replay.margin - best.replay.margin)
        lines.append(_("Gain over the DP: {margin:+,d} of margin, and {gain:+,.1f} t.", margin=margin, gain=gain_t))
    else:
        lines.append(_("Gain over the DP: {gain:+,.1f} t.", gain=gain_t))
    return lines + how_baselines_differ(result)
