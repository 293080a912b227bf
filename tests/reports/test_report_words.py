from dataclasses import replace

import pytest
from report_samples import empty, eventful, paper

from trawlplan.language import speaking
from trawlplan.model import Method, Options, Status
from trawlplan.model.result import Cause, Shortfall
from trawlplan.reports.tables import shortfall_lines, verdict
from trawlplan.reports.words import CAUSE_LABELS, STATUS_LABELS, unproven_advice


def said(status, above_t=None, bound_days=None, **fields):
    result = paper()[1]
    bound_t = None if above_t is None else result.catch_t + above_t
    return verdict(replace(result, status=status, bound_t=bound_t, bound_days=bound_days, **fields))


@pytest.mark.parametrize("status", Status)
@pytest.mark.parametrize("above_t", [None, 0, 5])
@pytest.mark.parametrize("whole_months", [False, True])
def test_only_a_proven_plan_is_called_optimal(status, above_t, whole_months):
    assert ("optimal" in said(status, above_t, best_on_whole_months=whole_months)) == (status == Status.OPTIMAL)


def test_without_a_bound_no_figure_is_given():
    text = said(Status.HEURISTIC)
    assert "not known" in text
    assert not any(character.isdigit() for character in text)


def test_what_could_be_gained_is_rounded_up():
    assert said(Status.GAP, 10.01) == ("Any other plan could gain at most 10.1 t (0.89%), for a catch of 1,131.0 t.")
    assert "at most 0.1 t (0.01%)" in said(Status.GAP, 0.001)


@pytest.mark.parametrize(
    ("bound_days", "ending"),
    [
        (None, "The same catch may be possible in fewer ground days."),
        (27, "At most 1 ground day could be saved."),
        (25, "At most 3 ground days could be saved."),
        (28, "None takes this catch in fewer ground days."),
    ],
)
def test_a_proven_catch_says_what_is_known_of_the_days(bound_days, ending):
    assert said(Status.TIME_LIMIT, 0, bound_days) == f"No plan can catch more. {ending}"


@pytest.mark.parametrize(
    ("status", "spare", "ending"),
    [
        (Status.GAP, None, "The same catch may be possible in fewer days at sea."),
        (Status.GAP, 2, "At most 2 days at sea could be saved."),
        (Status.GAP, 0, "None takes this catch in fewer days at sea."),
        (Status.OPTIMAL, 0, "none takes this catch in fewer days at sea."),
    ],
)
def test_with_flexible_voyages_the_days_are_those_at_sea(status, spare, ending):
    case, result = eventful()
    days = None if spare is None else result.replay.sea_days - spare
    assert verdict(replace(result, status=status, bound_t=result.catch_t, bound_sea_days=days), case).endswith(ending)


@pytest.mark.parametrize(("method", "advice"), [(Method.MILP, "longer time limit"), (Method.DP, "default method")])
def test_unproven_tonnes_come_with_what_to_do(method, advice):
    result = replace(paper()[1], options=Options(method=method))
    assert unproven_advice(result) == ""
    assert advice in unproven_advice(replace(result, shortfalls=(Shortfall("A", "Z", 3.0, {Cause.UNPROVEN: 3.0}),)))


def test_an_empty_plan_has_no_days_to_save():
    assert verdict(empty()[1]) == "No plan can catch more. None takes this catch in fewer ground days."


def test_a_stopped_search_says_so():
    assert "longer time limit" in said(Status.TIME_LIMIT, 5)
    assert said(Status.INTERRUPTED, 5).startswith("The search was interrupted")


def test_shortfalls_come_largest_first_with_their_causes():
    case, result = paper()
    small = Shortfall("A", "Z", 3.0, {})
    big = Shortfall("B", "Z", 1500.01, {Cause.REPAIR: 300.0, Cause.CROWDING: 1200.0, Cause.SEASON: 0.01})
    result = replace(result, shortfalls=(small, big))
    assert shortfall_lines(case, result) == [
        "B, Z: 1,500.0 t short of 98 % of the quota. Why: crowded roads (1,200.0 t); time under repair (300.0 t).",
        "A, Z: 3.0 t short of 98 % of the quota.",
    ]
    with speaking("ru"):
        line = shortfall_lines(case, result)[1]
    assert line.replace("\N{NO-BREAK SPACE}", " ") == "A, Z: до 98 % квоты не хватает 3,0 т."


def test_every_cause_and_status_has_words():
    assert set(CAUSE_LABELS) == set(Cause)
    assert set(STATUS_LABELS) == set(Status)


def test_the_dps_catch_in_fewer_days_is_something_better():
    _case, result = paper()
    short = replace(result, status=Status.TIME_LIMIT, bound_t=2 * result.catch_t)
    assert result.catch_t == pytest.approx(result.baseline.catch_t)
    assert "ran out" not in verdict(short)
    assert "ran out" in verdict(replace(short, baseline=result))
