"""The steps of a build. Each learns from the inputs, or carries over from the base tables."""
