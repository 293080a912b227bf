"""Fits a case's figures to a log of daily catches. pandas and the statistics load only when one is fitted."""

from collections.abc import Sequence

from ...data.reading.log import LogSource, read_log
from ...model.case import Case
from ...model.studies import Calibration
from .into_case import calibrated

__all__ = ["calibrate", "calibrated"]


def calibrate(log: "LogSource | Sequence[LogSource]", case: Case | None = None) -> Calibration:
    """Fit rates, powers, crowding, lost time and the spread of rates to files or DataFrames laid out as Actuals.

    ``case`` gives the vessels' types, the spelling of names, and the factors where the log says nothing.
    """
    from .fit import fit_log

    sources = log if isinstance(log, list | tuple) else [log]
    return fit_log(read_log(sources, case), case)
