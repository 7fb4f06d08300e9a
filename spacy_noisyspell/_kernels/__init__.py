"""The hot loops, in the order that a text passes through them.

`scanner` cuts the text into tokens on a `sheet`. `lattice` proposes edits, drawing on `search`,
`spacing` and `channel`. `decoder` finds the best path under `ngrams`. `judge` describes each edit
in that context, with `confusion`, and asks a `forest` whether to make it. `engine` runs them all.

Words are byte strings of letter codes (see `_model.alphabet`). Costs are negative natural
logarithms. Kernels only read their arrays, so one set serves many threads.
"""
