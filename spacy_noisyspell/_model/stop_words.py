"""Stop words are defined by frequency, so that tables of any language have them."""

STOP_WORD_RARITY = 7.0  # commoner than about one word in a thousand
