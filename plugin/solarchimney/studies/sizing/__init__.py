"""The search for the cheapest chimney that meets a rule."""
