"""What models are built from: glazing, channels, the pressure balance, inlets and controls."""
