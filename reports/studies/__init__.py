"""Builds the document of each study."""
