"""Designs that between them cover every model and every structure of its equations."""

VARIANTS = {
    "wall": {},
    "heavy roof": {"tilt": 45, "glazing": "double", "material": "concrete", "stack_height": 2},
    "controlled": {"backdraught_damper": True, "control": {"type": "cooling", "setpoint": 15}},
}
