"""The compiled entry points of the search."""

import numpy as np

from ..runtime.compiler import compiled, entry_point
from . import stint_moves, voyage_moves
from .closing_up import edit_of
from .kernel import BROKEN, close, settle
from .state import State
from .stints import below


@compiled
def decide(state: State, temperature: float) -> bool:
    """Keep or undo the years that have been taken and changed, by the Metropolis rule."""
    gain = settle(state)
    keep = gain >= 0
    if not keep and gain > max(BROKEN, -20 * temperature):
        keep = below(state.run[0], 1 << 30) < np.exp(gain / temperature) * (1 << 30)
    close(state, keep)
    return keep


@entry_point
def try_stint_moves(state: State, tries: int, temperature: float) -> None:
    """For voyages of one stint each."""
    run = state.run[0]
    for _try in range(tries):
        vessel, lot = state.movable[below(run, len(state.movable))], below(run, 21)
        at_home = state.years[vessel].stints == 0
        if at_home and lot < 7:
            stint_moves.hand_over(state, vessel)
        elif at_home or lot < 3:
            stint_moves.new_stint(state, vessel)
        elif lot < 11:
            stint_moves.shift_edge(state, vessel)
        elif lot < 12:
            stint_moves.shift_gap(state, vessel)
        elif lot < 16:
            stint_moves.change_road(state, vessel)
        elif lot < 19:
            stint_moves.trade_places(state, vessel)
        elif lot < 20:
            stint_moves.change_order(state, vessel)
        else:
            stint_moves.drop_stint(state, vessel)
        decide(state, temperature)


@compiled
def _propose_in_voyages(state: State, vessel: int, lot: int) -> None:
    edit = edit_of(state, vessel)
    if edit.year.stints == 0 or lot < 1:
        voyage_moves.new_stint(edit)
    elif lot < 14:
        voyage_moves.shift_edge(state, edit, vessel)
    elif lot < 17:
        voyage_moves.slide(edit)
    elif lot < 21:
        voyage_moves.change_fishery(edit)
    elif lot < 22:
        voyage_moves.drop_stint(edit)
    elif lot < 23:
        voyage_moves.change_order(edit)
    elif lot < 25:
        voyage_moves.change_gap(edit)
    else:
        other = edit_of(state, voyage_moves.partner(state, vessel))
        if other.year.stints and lot < 27:
            voyage_moves.trade_fisheries(edit, other)
        elif other.year.stints and edit.run.moved > 1:
            voyage_moves.trade_years(edit, other)


@entry_point
def try_voyage_moves(state: State, tries: int, temperature: float) -> None:
    """For flexible voyages."""
    run = state.run[0]
    for _try in range(tries):
        vessel, lot = state.movable[below(run, len(state.movable))], below(run, 32)
        at_home = state.years[vessel].stints == 0
        if at_home and lot < 8:
            stint_moves.hand_over(state, vessel)
        elif at_home or lot < 28:
            _propose_in_voyages(state, vessel, lot)
        else:
            stint_moves.change_road(state, vessel)
        decide(state, temperature)
