"""Keeps the results of slow steps, under a key made of their `arguments` and their `code`."""

from .store import Cache

__all__ = ["Cache"]
