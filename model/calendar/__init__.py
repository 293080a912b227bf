"""When a vessel may be at sea and must be ashore, for every method that makes plans."""
