"""Builds tables. Nothing that corrects text imports this package.

Start at `build`, the recipe. Each folder makes one thing, and its own `build` has the entry
function. That takes what it needs, changes none of it, and returns what it makes; so `cache` can
keep the result.
"""
