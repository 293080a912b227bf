"""Reports what was assumed about the days gone by, and the reported catch that counts in no total."""

from collections import defaultdict
from math import fsum

from ..data.schema.plan_record import Json, entry_json
from ..language import _
from ..model.case import Case
from ..model.history.history import History
from ..model.history.reported import uncounted
from .cautions import as_cautions
from .fisheries import species_name
from .revision import entry_name
from .sections import Block, Section
from .tables import columns
from .tables.table import COUNT, Column, Table


def _uncounted_t(case: Case) -> dict[tuple[str, str | None], float]:
    """Add up the uncounted catch by zone and species."""
    catches_t = defaultdict(list)
    for actual in uncounted(case):
        catches_t[actual.zone, actual.species].append(actual.catch_t)
    return {fishery: fsum(tonnes) for fishery, tonnes in catches_t.items()}


def assumed_sections(case: Case, history: History | None) -> list[Section]:
    """Give the section, unless there is nothing to say."""
    blocks: list[Block] = []
    if history:
        blocks += as_cautions(*history.remarks)
    if history and history.inferred:
        header = [columns.vessel(), Column(_("First day")), Column(_("Last day")), Column(_("Days"), COUNT)]
        header.append(Column(_("What is assumed"), long=True))
        rows = [
            (entry.vessel, entry.start, entry.end, entry.days, entry_name(case, entry)) for entry in history.inferred
        ]
        note = _(
            "These days have no report, and the plan's do not fit the reports around them. "
            "To correct one, add a row on Unavailable or on Actuals."
        )
        blocks.append(Table(_("Days that are inferred"), header, rows, note=note))
    uncounted_rows = [(zone, species_name(species), tonnes) for (zone, species), tonnes in _uncounted_t(case).items()]
    if uncounted_rows:
        header = [Column(_("Zone")), Column(_("Species")), columns.catch()]
        note = _("The case has no such fisheries, so this catch counts in no total.")
        blocks.append(Table(_("Other reported catch"), header, uncounted_rows, note=note))
    return [Section("assumed", _("Assumed"), blocks, _("Assumed about the past"))] if blocks else []


def assumed_json(case: Case, history: History | None) -> Json:
    """Only the remarks are translated."""
    content: Json = {}
    if history:
        content["inferred"] = [entry_json(entry) for entry in history.inferred]
        content["remarks"] = [str(remark) for remark in history.remarks]
    if uncounted_t := _uncounted_t(case):
        content["uncounted"] = [
            {"zone": zone, "species": species, "catch_t": round(tonnes, 6)}
            for (zone, species), tonnes in uncounted_t.items()
        ]
    return content
