"""The statuses that a command returns to the shell."""

DONE = 0
NO_VALID_PLAN = 1
BAD_INPUT = 2
