"""The `noisyspell` command.

project.yml runs this file by its path. That needs no PATH, and unlike `-m` it finds the installed
package, where the checkout's folder may have no compiled kernels.
"""

import os
import sys


def main() -> None:
    # Before NumPy is imported: starting its threads takes longer than checking a small file.
    if sys.argv[1:2] in (["check"], ["correct"], ["suggest"]):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from spacy_noisyspell._cli import main as commands

    commands.main()


if __name__ == "__main__":
    main()
