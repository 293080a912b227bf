"""The steps that a MILP solver takes."""
