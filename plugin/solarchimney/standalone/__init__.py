"""A design run through weather without a building."""
