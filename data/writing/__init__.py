"""Writing a case, the template with its guide and the marked copy, and saving any output safely."""
