"""``python -m trawlplan.solvers.search`` compiles the search now, so that the first plan need not wait for it."""

from ...model.case import Case, Vessel, VesselType, Zone
from ..encoding import Encoding
from ..runtime.workers import Task, hired

_ANY_CASE = Case(
    year=2025,
    zones={"": Zone(name="", roads=("",))},
    types={"": VesselType(name="", endurance_days=1, port_days=0, maintenance_days=0, time_loss=0.0)},
    vessels={"": Vessel(name="", enterprise="", type="", home_port="")},
    rates_t={},
    transit_days={},
    quotas_t={},
)

with hired(1) as pool:
    task = pool.submit(Task("search.annealing.warm_up", (Encoding(_ANY_CASE).problem,)))
    while not task.done:
        pool.listen(1.0)
    raise SystemExit(pool.failures[0] if pool.failures else 0)
