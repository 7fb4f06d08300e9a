"""Reading and writing users' files, in whatever form they were saved."""
