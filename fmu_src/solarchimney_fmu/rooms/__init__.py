"""Chimneys that share a room, and so one pressure balance and one FMU."""
