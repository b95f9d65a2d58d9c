"""Laws that the models share. Each takes CasADi symbols or plain numbers.

Temperatures are degrees Celsius, angles are degrees, and all else is SI.
"""

from typing import Any, TypeAlias

#: A CasADi expression or a plain number.
Expr: TypeAlias = Any
