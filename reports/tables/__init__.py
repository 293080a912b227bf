"""Describes each table once, for the workbook, the page and the terminal alike, in the language in force."""

from ..verdict import verdict
from ..words import shortfall_lines
from .comparison import comparison_tables
from .table import Column, Format, Table
from .totals import quota_table, species_table, summary_table, zone_table

__all__ = [
    "Column",
    "Format",
    "Table",
    "comparison_tables",
    "quota_table",
    "shortfall_lines",
    "species_table",
    "summary_table",
    "verdict",
    "zone_table",
]
