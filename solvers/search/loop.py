"""The compiled entry point of the search."""

import numpy as np

from . import moves
from .compiler import compiled, entry_point
from .kernel import below, close, settle
from .state import State


@compiled
def _propose(state: State) -> None:
    run = state.run[0]
    vessel, lot = state.movable[below(run, len(state.movable))], below(run, 21)
    at_home = state.years[vessel].stints == 0
    if at_home and lot < 7:
        moves.hand_over(state, vessel)
    elif at_home or lot < 3:
        moves.new_stint(state, vessel)
    elif lot < 11:
        moves.shift_edge(state, vessel)
    elif lot < 12:
        moves.shift_gap(state, vessel)
    elif lot < 16:
        moves.change_road(state, vessel)
    elif lot < 19:
        moves.trade_places(state, vessel)
    elif lot < 20:
        moves.change_order(state, vessel)
    else:
        moves.drop_stint(state, vessel)


@entry_point
def try_moves(state: State, tries: int, temperature: float) -> None:
    """Metropolis steps at one temperature."""
    for _try in range(tries):
        _propose(state)
        gain = settle(state)
        keep = gain >= 0
        if not keep and gain > -20 * temperature:
            keep = below(state.run[0], 1 << 30) < np.exp(gain / temperature) * (1 << 30)
        close(state, keep)
