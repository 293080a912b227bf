"""Questions beyond one plan. Each uses the same formulations and the same replay."""
