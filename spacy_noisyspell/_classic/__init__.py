"""The classic correctors, each a choice of candidates, channel, language model and decision.

`presets` lists them, and is the place to start. They are written to be read, not to be fast.
"""
