"""A document for each study."""
