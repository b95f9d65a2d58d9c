"""What goes into an FMU: the models, their export to C, and the C runtime.

This package is internal. Programs use `solarchimney`.
"""

__version__ = "0.2.0"
