"""Why a plan catches what it does, and what would add to it."""
