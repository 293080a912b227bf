"""The calendar says when a vessel may be at sea and must be ashore. Every method that makes plans reads it."""
