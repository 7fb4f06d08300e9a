"""`noisyspell`, for project.yml: it needs no PATH, and this folder cannot shadow the package."""

from spacy_noisyspell._cli.main import main

if __name__ == "__main__":
    main()
