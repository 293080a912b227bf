"""This folder holds the method of Ivanko and Lisienko (2024), doi:10.48612/dalrybvtuz/2024-70-14.

The paper has two stages. The first shares the fleet's days among the zones (``first_stage.py``). The second puts the
vessels on each zone's trawl roads. The paper gives that stage as an algorithm in four steps (``vessel_by_vessel.py``,
the method ``dp``), and states its problem as a dynamic programme with a forward pass (``exact.py``, ``dp-exact``).
"""
