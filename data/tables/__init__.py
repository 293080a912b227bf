"""Turns a grid of cells into typed rows."""
