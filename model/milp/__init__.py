"""The Pyomo formulations. docs/mathematics.md gives each constraint beside the function that builds it."""
