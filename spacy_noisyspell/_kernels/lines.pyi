"""Other kernels call this one. It has no Python interface."""
