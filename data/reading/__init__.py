"""From typed rows to a case, a plan or a log, and the checks that they must pass."""
