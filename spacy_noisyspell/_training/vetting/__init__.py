"""Takes the typos out of the vocabulary, now that the channel can recognise them."""
