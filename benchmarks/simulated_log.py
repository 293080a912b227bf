"""Invented logs with known figures, in which vessels follow the fish: good days and good roads draw the crowds."""

import numpy as np
import pandas as pd

RATES_T = {"big": {6: 20.0, 7: 42.0, 8: 35.0}, "small": {6: 9.0, 7: 20.0, 8: 18.0}}
FACTORS = (1.3, 1.2, 1.0, 0.85, 0.7)
TYPES = {f"V{n}": "small" if n % 3 else "big" for n in range(15)}
POWERS = dict(zip(TYPES, (0.7, 0.7, 1.3, 0.85, 0.85, 1.15, 1, 1, 1, 1.15, 1.15, 0.85, 1.3, 1.3, 0.7), strict=True))


def simulated_log(seed, years, *, factors=FACTORS, lost=0.0, spread=0.0, roads=(1.0, 1.0, 1.0), zone="Z"):
    """``lost`` is the share of rows with 0 t, ``spread`` that of a month's rate, and ``roads`` each one's richness."""
    chance, rows = np.random.default_rng(seed), []
    for year in range(2025 - years, 2025):
        month_luck = chance.lognormal(-(spread**2) / 2, spread, 13)
        for day in pd.date_range(f"{year}-06-01", f"{year}-08-31"):
            luck, vessels = chance.lognormal(-0.08, 0.4), chance.permutation(list(TYPES)).tolist()
            for road, richness in enumerate(roads, 1):
                crowd = 1 + chance.binomial(4, min(0.95, 0.5 * luck * richness**2))
                for vessel in (vessels.pop() for _place in range(crowd)):
                    tonnes = RATES_T[TYPES[vessel]][day.month] * POWERS[vessel] * factors[crowd - 1] * richness
                    tonnes *= luck * month_luck[day.month] * chance.gamma(16, 1 / 16) * (chance.random() >= lost)
                    rows.append((day, vessel, TYPES[vessel], zone, str(road), round(tonnes, 2)))
    return pd.DataFrame(rows, columns=["date", "vessel", "type", "zone", "road", "tonnes"])
