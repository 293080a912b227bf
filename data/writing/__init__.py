"""Writes a case, the template with its guide and the marked copy, and saves any output safely."""
