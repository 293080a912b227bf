"""Calibration on simulated logs, on ten full files, and on a real log. Run nothing else beside it.

python benchmarks/calibration.py [REAL-LOG.csv]

The real log needs the columns date, vessel, type, zone, road and tonnes. docs/validation.md says which one we use.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import TRAWLPLAN, measured, print_header, print_row
from simulated_log import FACTORS, simulated_log

from trawlplan import studies


def recovery() -> None:
    print_header("Years simulated", "Worst factor of a log: median error", "Largest of 20 logs")
    for years in (1, 3, 8):
        fits = (studies.calibrate(simulated_log(seed, years, roads=(0.85, 1, 1.15))) for seed in range(20))
        errors = [np.abs(np.divide(found.crowding.offered, FACTORS) - 1).max() for found in fits]
        print_row(years, f"{np.median(errors):.1%}", f"{max(errors):.1%}")


def ten_files(folder: Path) -> None:
    for number in range(10):
        log = simulated_log(number, 35, zone=f"Z{number}")
        log = pd.concat([log, log.assign(vessel=log.vessel + "b", zone=log.zone + "b")]).head(30_000)
        log.assign(vessel=log.vessel + f"-{number}").to_excel(folder / f"{number}.xlsx", index=False)
    cost = measured(*TRAWLPLAN, "calibrate", *sorted(folder.iterdir()), "-o", folder / "rates.xlsx")
    print(f"\nTen workbooks of 30,000 rows: {cost.seconds:.1f} s, {cost.peak_mb:,.0f} MB\n")


def held_out(log: pd.DataFrame, is_fitted: pd.Series) -> tuple[float, float]:
    """Work from the figures that calibration gives, as a user would, and not from its own back-test."""
    found, rows = studies.calibrate(log[is_fitted]), log[~is_fitted]
    crowds, factors = rows.groupby(["date", "zone", "road"]).vessel.transform("size"), found.crowding.offered
    promised_t = [
        found.rates_t[row.zone, row.type][row.date.month - 1].value
        * (found.powers[row.vessel].value if row.vessel in found.powers else 1.0)
        * factors[min(crowd, len(factors)) - 1]
        for row, crowd in zip(rows.itertuples(), crowds, strict=True)
    ]
    misses = (promised_t - rows.tonnes).groupby(rows.vessel).sum() / rows.tonnes.sum()
    return misses.abs().sum(), misses.sum()


def real(path: str) -> None:
    log = pd.read_csv(path, parse_dates=["date"])
    print(studies.calibrate(log).back_test)
    print_header("Weeks start on", "Vessels", "Fleet", "Vessels, the other way round", "Fleet, the other way round")
    for first in range(7):
        is_even = ((log.date - pd.Timestamp("1990-01-01")).dt.days - first) // 7 % 2 == 0
        errors = (f"{error:.1%}" for half in (is_even, ~is_even) for error in held_out(log, half))
        print_row(pd.Timestamp(1990, 1, 1 + first).day_name(), *errors)


if __name__ == "__main__":
    recovery()
    with tempfile.TemporaryDirectory() as scratch:
        ten_files(Path(scratch))
    for name in sys.argv[1:]:
        real(name)
