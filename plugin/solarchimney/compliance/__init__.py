"""Ventilation and overheating rules, and the judging of a room against them."""
