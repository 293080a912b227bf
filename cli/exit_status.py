"""What a command returns to the shell."""

DONE, NO_VALID_PLAN, BAD_INPUT = 0, 1, 2
