"""The workbench: a local page for planning without a terminal. It calls only what Python users can."""

from .server import serve

__all__ = ["serve"]
