"""Chimneys joined to a building: the edits, and the IDF objects that wire in their FMUs."""
