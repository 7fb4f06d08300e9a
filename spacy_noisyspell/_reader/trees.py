"""A place's texts as one tree of tokens, so that what they share is read once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_PADDING = 4  # trees are batched by their size, rounded up to this
_HIDDEN = -1e9


class Tree(NamedTuple):
    tokens: list[int]
    parents: list[int]  # -1 for the root, and for padding
    steps: list[list[tuple[int, int]]]  # for each text, (node, next token) from where they part

    @classmethod
    def of(cls, texts: Sequence[Sequence[int]]) -> "Tree":
        """The texts all start with one token."""
        columns = zip(*texts, strict=False)
        shared = next((k for k, c in enumerate(columns) if len(set(c)) > 1), min(map(len, texts)))
        nodes: dict[tuple[int, int], int] = {}
        steps: list[list[tuple[int, int]]] = []
        for text in texts:
            steps.append([])
            node = -1
            for position, following in enumerate(text[1:]):
                node = nodes.setdefault((node, text[position]), len(nodes))
                if position + 1 >= shared:
                    steps[-1].append((node, following))
        padding = -len(nodes) % _PADDING
        tokens, parents = [token for _, token in nodes], [parent for parent, _ in nodes]
        return cls(tokens + [0] * padding, parents + [-1] * padding, steps)


def pack(trees: Sequence[Tree]) -> dict[str, np.ndarray]:
    """The graph's inputs but the embeddings, for trees of one size."""
    size = len(trees[0].tokens)
    seen = np.tile(np.eye(size, dtype=bool), (len(trees), 1, 1))
    parents, each = np.array([tree.parents for tree in trees]), np.arange(len(trees))
    for node in range(1, size):
        seen[:, node] |= seen[each, parents[:, node]] & (parents[:, node, None] >= 0)
    rows: dict[int, int] = {}
    targets = [
        (rows.setdefault(number * size + node, len(rows)), token)
        for number, tree in enumerate(trees)
        for steps in tree.steps
        for node, token in steps
    ]
    return {
        "positions": seen.sum(axis=2, dtype=np.int64) - 1,
        "mask": np.where(seen, 0, _HIDDEN).astype(np.float32)[:, None, None],
        "rows": np.array(list(rows), np.int64),
        "targets": np.array(targets, np.int64).reshape(-1, 2),
    }
