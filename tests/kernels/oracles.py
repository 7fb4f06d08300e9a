"""Slow, obvious versions of what the kernels compute."""

from functools import cache

EDGE = b"\xff"


def edit_distance(a, b, swaps=True):
    @cache
    def distance(i, j):
        if not i or not j:
            return i + j
        options = [
            distance(i - 1, j) + 1,
            distance(i, j - 1) + 1,
            distance(i - 1, j - 1) + (a[i - 1] != b[j - 1]),
        ]
        if swaps and i > 1 and j > 1 and a[i - 2 : i] == b[j - 2 : j][::-1]:
            options.append(distance(i - 2, j - 2) + 1)
        return min(options)

    return distance(len(a), len(b))


def levenshtein_table(a, b):
    table = [[i + j for j in range(len(b) + 1)] for i in range(len(a) + 1)]
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            table[i + 1][j + 1] = min(
                table[i][j + 1] + 1, table[i + 1][j] + 1, table[i][j] + (x != y)
            )
    return table


def channel_cost(meant, typed, rules, unseen):
    """The cheapest cover by rules whose joints all lie on an alignment with the fewest edits."""
    a, b = trimmed(EDGE + meant + EDGE, EDGE + typed + EDGE)
    before, after = levenshtein_table(a, b), levenshtein_table(a[::-1], b[::-1])

    @cache
    def rest(i, j):
        if before[i][j] + after[len(a) - i][len(b) - j] > before[-1][-1]:
            return float("inf")
        options = [0] if (i, j) == (len(a), len(b)) else [float("inf")]
        for m in range(min(3, len(a) - i) + 1):
            for n in range(min(3, len(b) - j) + 1):
                old, new = a[i : i + m], b[j : j + n]
                if m == 1 and old == new:
                    options.append(rest(i + 1, j + 1))
                elif before[i + m][j + n] > before[i][j]:
                    simple = max(m, n) == 1 or (m == 2 and old == new[::-1])
                    cost = rules.get((old, new), unseen if simple else float("inf"))
                    options.append(cost + rest(i + m, j + n))
        return min(options)

    return rest(0, 0)


def trimmed(a, b):
    """Without the shared letters that are over two away from every place an edit could be."""
    shortest = min(len(a), len(b))
    head = next((i for i in range(shortest) if a[i] != b[i]), shortest)
    tail = next((i for i in range(shortest) if a[-1 - i] != b[-1 - i]), shortest)
    head, tail = max(0, min(head, shortest - tail) - 2), max(0, min(tail, shortest - head) - 2)
    return a[head : len(a) - tail], b[head : len(b) - tail]


def sound_key(word, rules):
    rest, key = f"^{word}$", ""
    while rest:
        pattern = max((p for p in rules if rest.startswith(p)), key=len, default=None)
        for sound in rules[pattern] if pattern else rest[0].strip("^$"):
            key += sound * (not key.endswith(sound))
        rest = rest[len(pattern) if pattern else 1 :]
    return key


def backed_off(probabilities, backoffs, history, word):
    """P(word | history) from dictionaries keyed by n-gram."""
    if (*history, word) in probabilities:
        return probabilities[(*history, word)]
    return backoffs.get(history, 1) * backed_off(probabilities, backoffs, history[1:], word)
