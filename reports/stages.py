"""Says which method made a plan, which of its stages ran, and which solver got a model."""

from ..language import Message, _, msg
from ..model.result import USERS_SOLVER, Method, Result, Stage, StageRun
from .words import method_name

STAGE_LABELS: dict[Stage, Message] = {
    Stage.DP: msg("the paper's DP"),
    Stage.GIVEN_PLAN: msg("the plan that was given"),
    Stage.EXACT_DP: msg("the exact DP"),
    Stage.MONTHLY_MILP: msg("the monthly MILP"),
    Stage.SEASON_LP: msg("the season LP"),
    Stage.ROAD_MILP: msg("the road MILP"),
    Stage.SEARCH: msg("local search"),
    Stage.SEARCH_FOR_FEWER_CHANGES: msg("local search for fewer changes"),
    Stage.ROAD_CHOICE_MILP: msg("the MILP that chooses roads"),
    Stage.TIDYING: msg("dropping needless road changes"),
    Stage.RELATED_RUN: msg("a better plan from a related run"),
}
_MILP_STAGES = Stage.MONTHLY_MILP, Stage.ROAD_MILP, Stage.ROAD_CHOICE_MILP


def solver_name(solver: str | None) -> str | None:
    if solver == USERS_SOLVER:
        return _("your own solver")
    return "HiGHS" if solver == "highs" else solver


def solvers_used(result: Result) -> list[str]:
    names = [solver_name(run.solver) for run in result.stages]
    return list(dict.fromkeys(name for name in names if name))


def was_solved_by_user(result: Result) -> bool:
    return any(run.solver == USERS_SOLVER for run in result.stages)


def paper_line() -> str:
    return _(
        "The paper is Ivanko and Lisienko (2024), doi:10.48612/dalrybvtuz/2024-70-14. Its method is a dynamic "
        "programme (DP)."
    )


def _stage_text(run: StageRun) -> str:
    label = str(STAGE_LABELS[run.stage])
    return f"{label} ({solver_name(run.solver)})" if run.solver else label


def _what_did_not_run(result: Result) -> list[str]:
    """Say where the method's name, or the solver that was asked for, promises more than this run did."""
    options = result.options
    sentences = []
    has_milp_in_name = options.method in (Method.MILP, Method.MILP_ONLY)
    if has_milp_in_name and not any(run.stage in _MILP_STAGES and run.solver for run in result.stages):
        sentences.append(_("No MILP was solved for this plan."))
    is_unused = all(run.solver not in (options.solver, USERS_SOLVER) for run in result.stages)
    if options.solver != "highs" and is_unused:
        sentences.append(_("The solver {name} was given no model for it.", name=options.solver))
    if result.too_large_for_months:
        sentences.append(_("This case is too large for the monthly MILP, so the road MILP took its place."))
    return sentences


def how_it_was_made(result: Result) -> str:
    """Name the method and its stages. The text is empty for a plan that was read or edited."""
    if result.given:
        return ""
    sentences = [_("Method: {method}.", method=method_name(result))]
    if result.stages:
        sentences.append(_("Stages that ran: {stages}.", stages="; ".join(map(_stage_text, result.stages))))
        sentences += _what_did_not_run(result)
    if result.baseline is not None or any(run.stage == Stage.DP for run in result.stages):
        sentences.append(paper_line())
    return " ".join(sentences)


def failure_warnings(result: Result) -> list[str]:
    return [
        _(
            "A stage failed, and the plan was made without its help: {stage}. The reason: {failure}",
            stage=STAGE_LABELS[run.stage],
            failure=run.failure,
        )
        for run in result.stages
        if run.failure
    ]
