"""Other kernels call the decoder. It has no Python interface."""
