"""This folder finds one vessel's best year, as a path through the days.

``best.py`` is the way in: it gives the best year when each day on each road has a known gain. Behind it is a dynamic
programme in two levels, on the arrays of ``path_tables.py``. ``voyages.py`` finds the best single voyage for every
sailing day and length, and ``path.py`` strings those voyages together.

A quota's cut-off is no sum over days, so the path cannot see it. ``contribution.py`` says what a year would truly add
to a plan, and ``within.py`` uses the path to look for the year that adds most.
"""
