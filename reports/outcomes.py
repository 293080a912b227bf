"""Chooses the document for whatever a solve or a study gives."""

from collections.abc import Sequence

from ..model.case import Case
from ..model.result import Result
from ..model.standing import Standing
from ..model.studies import Calibration, FleetStudy, Replanning, RiskStudy, ScenarioOutcome, TransferStudy
from .document import Document
from .studies.calibration import calibration_document
from .studies.fleet import fleet_document
from .studies.replan import replanning_document
from .studies.risk import risk_document
from .studies.scenarios import scenarios_document
from .studies.status import status_document
from .studies.transfers import transfers_document

Outcome = (
    Result | TransferStudy | FleetStudy | Replanning | RiskStudy | Standing | Sequence[ScenarioOutcome] | Calibration
)


def report(case: Case | None, outcome: Outcome, *, compare: bool = False) -> Document:
    """Build the report of a plan or a study, in the language in force.

    Only a calibration needs no case. ``compare`` sets a plan beside its baseline.
    """
    if isinstance(outcome, Calibration):
        return calibration_document(outcome)
    if case is None:
        raise TypeError("Only a calibration can be reported without its case.")
    match outcome:
        case Result():
            return Document(case, outcome, compare)
        case TransferStudy():
            return transfers_document(case, outcome)
        case FleetStudy():
            return fleet_document(case, outcome)
        case Replanning():
            return replanning_document(case, outcome)
        case RiskStudy():
            return risk_document(case, outcome)
        case Standing():
            return status_document(case, outcome)
    return scenarios_document(case, outcome)
