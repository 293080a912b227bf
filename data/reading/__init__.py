"""Makes a case, a plan or a log from typed rows, and checks that they make sense together."""
