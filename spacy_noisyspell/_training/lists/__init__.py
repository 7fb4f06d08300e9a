"""The lists that are evidence for the decision."""
