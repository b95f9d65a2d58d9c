"""The papers' own methods, as small steady functions, and the figures that they print.

They are for comparison only: several hold errors, which each module names.
"""
