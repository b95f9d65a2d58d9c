"""Physical constants."""

import math

GRAVITY = 9.80665  # m/s2
STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m2 K4)
ZERO_CELSIUS = 273.15  # K
SEA_LEVEL_PRESSURE = 101325.0  # Pa
DEGREE = math.pi / 180  # rad
