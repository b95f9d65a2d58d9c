"""Laws that the models share. Each takes CasADi symbols or plain numbers.

Temperatures are degrees Celsius, angles are degrees, and all else is SI.
"""
