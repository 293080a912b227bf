"""The compiled entry points of the search: pick a move at random, make it, and accept or undo it, many times over."""

from enum import IntEnum, auto

import numpy as np

from ...model.problem import Ints
from ..runtime.compiler import compiled, entry_point
from . import stint_moves, voyage_moves
from .closing_up import begin_edit
from .kernel import BREAKS_A_RULE, accept, clear_for_next_move, evaluate, undo
from .random_draws import random_below
from .road_moves import change_road
from .state import State

_HOPELESS_LOSS = 20
"""A move that loses this many times the temperature is undone without a draw."""
_DRAW_RANGE = 1 << 30


class Move(IntEnum):
    """Each kind of move is made by the function of the same name."""

    HAND_OVER = auto()
    NEW_STINT = auto()
    DROP_STINT = auto()
    SHIFT_EDGE = auto()
    SHIFT_GAP = auto()
    SLIDE = auto()
    CHANGE_ROAD = auto()
    CHANGE_ORDER = auto()
    CHANGE_FISHERY = auto()
    CHANGE_GAP = auto()
    TRADE_PLACES = auto()
    TRADE_FISHERIES = auto()
    TRADE_YEARS = auto()


def _urn(shares: dict[Move, int]) -> Ints:
    """List each move as many times as its share, so that a random entry picks moves in those proportions."""
    return np.repeat(list(shares), list(shares.values()))


_STINT_MOVES = _urn(
    {
        Move.NEW_STINT: 3,
        Move.SHIFT_EDGE: 8,
        Move.SHIFT_GAP: 1,
        Move.CHANGE_ROAD: 4,
        Move.TRADE_PLACES: 3,
        Move.TRADE_FISHERIES: 4,
        Move.CHANGE_ORDER: 1,
        Move.DROP_STINT: 1,
    }
)
_VOYAGE_MOVES = _urn(
    {
        Move.NEW_STINT: 1,
        Move.SHIFT_EDGE: 13,
        Move.SLIDE: 3,
        Move.CHANGE_FISHERY: 4,
        Move.DROP_STINT: 1,
        Move.CHANGE_ORDER: 1,
        Move.CHANGE_GAP: 2,
        Move.TRADE_FISHERIES: 2,
        Move.TRADE_YEARS: 1,
        Move.CHANGE_ROAD: 4,
    }
)
# A vessel that stays at home all year has no stint to edit.
_STINT_MOVES_FROM_HOME = _urn({Move.HAND_OVER: 1, Move.NEW_STINT: 2})
_VOYAGE_MOVES_FROM_HOME = _urn({Move.HAND_OVER: 1, Move.NEW_STINT: 3})


@compiled
def _accept_or_undo(state: State, temperature: float) -> None:
    """Decide on the move that has been made, by the Metropolis rule."""
    gain = evaluate(state)
    is_accepted = gain >= 0
    if not is_accepted and gain > max(BREAKS_A_RULE, -_HOPELESS_LOSS * temperature):
        is_accepted = random_below(state.run[0], _DRAW_RANGE) < np.exp(gain / temperature) * _DRAW_RANGE
    if is_accepted:
        accept(state)
    else:
        undo(state)
    clear_for_next_move(state)


@entry_point
def try_stint_moves(state: State, move_count: int, temperature: float) -> None:
    """Try that many moves on a plan whose voyages have one stint each."""
    run = state.run[0]
    for _try in range(move_count):
        vessel = state.movable[random_below(run, len(state.movable))]
        urn = _STINT_MOVES if state.years[vessel].stint_count else _STINT_MOVES_FROM_HOME
        move = urn[random_below(run, len(urn))]
        if move == Move.SHIFT_EDGE:
            stint_moves.shift_edge(state, vessel)
        elif move == Move.CHANGE_ROAD:
            change_road(state, vessel)
        elif move == Move.NEW_STINT:
            stint_moves.new_stint(state, vessel)
        elif move == Move.TRADE_PLACES:
            stint_moves.trade_places(state, vessel)
        elif move == Move.TRADE_FISHERIES:
            stint_moves.trade_fisheries(state, vessel)
        elif move == Move.SHIFT_GAP:
            stint_moves.shift_gap(state, vessel)
        elif move == Move.CHANGE_ORDER:
            stint_moves.change_order(state, vessel)
        elif move == Move.DROP_STINT:
            stint_moves.drop_stint(state, vessel)
        else:
            stint_moves.hand_over(state, vessel)
        _accept_or_undo(state, temperature)


@compiled
def _make_voyage_move(state: State, vessel: int, move: int) -> None:
    edit = begin_edit(state, vessel)
    if move == Move.SHIFT_EDGE:
        voyage_moves.shift_edge(state, edit, vessel)
    elif move == Move.CHANGE_FISHERY:
        voyage_moves.change_fishery(edit)
    elif move == Move.SLIDE:
        voyage_moves.slide(edit)
    elif move == Move.CHANGE_GAP:
        voyage_moves.change_gap(edit)
    elif move == Move.NEW_STINT:
        voyage_moves.new_stint(edit)
    elif move == Move.DROP_STINT:
        voyage_moves.drop_stint(edit)
    elif move == Move.CHANGE_ORDER:
        voyage_moves.change_order(edit)
    else:
        partner = voyage_moves.random_partner(state, vessel)
        partner_edit = begin_edit(state, partner)
        if partner_edit.year.stint_count == 0:
            return
        if move == Move.TRADE_FISHERIES:
            voyage_moves.trade_fisheries(edit, partner_edit)
        elif partner != vessel:
            voyage_moves.trade_years(edit, partner_edit)


@entry_point
def try_voyage_moves(state: State, move_count: int, temperature: float) -> None:
    """Try that many moves on a plan with flexible voyages."""
    run = state.run[0]
    for _try in range(move_count):
        vessel = state.movable[random_below(run, len(state.movable))]
        urn = _VOYAGE_MOVES if state.years[vessel].stint_count else _VOYAGE_MOVES_FROM_HOME
        move = urn[random_below(run, len(urn))]
        if move == Move.HAND_OVER:
            stint_moves.hand_over(state, vessel)
        elif move == Move.CHANGE_ROAD:
            change_road(state, vessel)
        else:
            _make_voyage_move(state, vessel, move)
        _accept_or_undo(state, temperature)
