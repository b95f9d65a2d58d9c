"""Step a chimney from a script, and try several damper openings from the same moment."""

import solarchimney

TARGET = 0.05  # kg/s

with solarchimney.Stepper({"chimney": [{"type": "single_channel"}]}) as chimney:  # or an FMU's path
    chimney.set(irradiance=700, ambient_temperature=25, room_temperature=26, wind_speed=1)
    chimney.step(3600)
    print(f"Wide open: {chimney['mass_flow']:.3f} kg/s")

    now = chimney.save()
    flows = {}
    for opening in (0.2, 0.3, 0.4, 0.5, 0.6):
        chimney.restore(now)
        chimney.set(damper=opening)
        chimney.step(600)
        flows[opening] = chimney["mass_flow"]

best = min(flows, key=lambda opening: abs(flows[opening] - TARGET))
print(f"An opening of {best} gives {flows[best]:.3f} kg/s, the nearest to {TARGET}")
