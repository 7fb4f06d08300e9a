"""The `noisyspell` command. It works on the model directly, so it starts without loading spaCy."""
