"""Each vessel's power: its catch beside that of the others on the same day, shrunk towards 1 where days are few."""

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

from ...model.problem import Floats
from .crowding import numbered

_USUAL_SPREAD = 0.2
"""Of powers within a type, as a log. It counts as much as ``_USUAL_VESSELS`` of the log's own, which may be few."""
_USUAL_VESSELS = 3
_LEAST_NOISE = 0.05
"""Of a day's catch, as a share."""


def fit_powers(rows: pd.DataFrame) -> pd.DataFrame:
    """By vessel: power, days, low and high. Within a type, the mean over days is 1."""
    catch_t, factor = rows.catch_t.to_numpy(), rows.factor.to_numpy()
    vessel, month, outing = numbered(rows, "vessel"), numbered(rows, "cell", "year"), numbered(rows, "outing")
    fleet = rows.groupby("vessel", sort=False, observed=True).agg(type=("type", "first"), days=("type", "size"))
    kind, days = pd.factorize(fleet.type)[0], fleet.days.to_numpy()

    def centred(power: Floats) -> Floats:
        return power / (np.bincount(kind, power * days) / np.bincount(kind, days))[kind]

    power, luck = np.ones(len(fleet)), np.ones(len(rows))
    for _round in range(60):
        usual_t = factor * power[vessel]
        usual_t = usual_t * (np.bincount(month, catch_t) / np.bincount(month, usual_t * luck))[month]
        # A day's luck is judged as if one more vessel had had an ordinary day, so a vessel alone still tells a little.
        one_more_t = np.bincount(outing, usual_t) / np.bincount(outing)
        whole_t = (np.bincount(outing, usual_t) + one_more_t)[outing]
        luck = (np.bincount(outing, catch_t) + one_more_t)[outing] / whole_t
        before, power = power, centred(power * np.bincount(vessel, catch_t) / np.bincount(vessel, usual_t * luck))
        if np.allclose(before, power, rtol=1e-4):
            break

    # A day tells of a vessel as far as the vessel is not what set that day's luck, or that month's rate.
    own_share = np.bincount(both := numbered(rows, "cell", "year", "vessel"))[both] / np.bincount(month)[month]
    tells = (1 - usual_t / whole_t) * (1 - own_share)
    noise = max(_LEAST_NOISE**2, np.square(catch_t / (usual_t * luck) - 1).sum() / max(1.0, tells.sum() - len(fleet)))
    noise = min(noise, 1.0)
    error = noise / np.maximum(np.bincount(vessel, tells), 1e-9)
    told, log = error < 1, np.log(power)
    with np.errstate(divide="ignore", invalid="ignore"):  # equal powers upset only the figures that are not used
        spread = max(0.0, combine_effects(log[told], error[told], method_re="dl").tau2) if told.sum() > 1 else 0.0
    spread = (told.sum() * spread + _USUAL_VESSELS * _USUAL_SPREAD**2) / (told.sum() + _USUAL_VESSELS)
    kept = spread / (spread + error)
    power, reach = centred(np.exp(kept * log)), np.exp(stats.norm.ppf(0.975) * np.sqrt(kept * error))
    return fleet.assign(power=power.clip(0.1, 5), low=power / reach, high=power * reach)
