"""The `noisyspell` command.

project.yml runs this file by its path. That needs no PATH, and unlike `-m` it finds the installed
package, where the checkout's folder may have no compiled kernels.
"""

import gc
import os
import sys


def main() -> None:
    # Before NumPy is imported: starting its threads takes longer than checking a small file.
    if sys.argv[1:2] in (["check"], ["correct"], ["suggest"]):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Modules last as long as the process, so the collector need never go through them.
    gc.disable()
    from spacy_noisyspell._cli import main as commands

    gc.freeze()
    gc.enable()
    commands.main()


if __name__ == "__main__":
    main()
