"""Seeded feature grammars. `python random_grammar.py SEED` prints one.

No rule can feed itself, since NLTK's count then depends on the order in which it meets the edges.
"""

import random
import sys

PHRASES = ["S", "A", "B"]
WORDS = ["a", "b", "c"]
GAP = "E"
ATOMS = ["x", "x", "x", "y", "'x'", "2", "'2'", "None"]
VARIABLES = ["?p", "?p", "?q", "?r"]
MEANINGS = [r"\P.P(kim)", r"\x.run(x)", r"\P.all x.(dog(x) -> P(x))", r"\P y.exists x.P(x,y)"]


class Writer:
    """Each grammar has its own mix of constructs, so that most of them accept some sentences."""

    def __init__(self, seed: int) -> None:
        self.chance = random.Random(seed)
        self.density = self.chance.uniform(0.15, 0.6)
        self.nesting, self.slashes, self.tags, self.lists = (
            self.chance.choice([0, share]) for share in (0.35, 0.15, 0.2, 0.1)
        )
        self.has_tuples, self.has_terms = self.happens(0.3), self.happens(0.3)

    def happens(self, share: float) -> bool:
        return self.chance.random() < share

    def value(self, depth: int) -> str:
        if depth < 2 and self.happens(self.nesting):
            prefix = self.chance.choice(["", "", "", "t", "u"])
            return f"{prefix}[{', '.join(self.features(depth + 1))}]"
        if depth < 2 and self.happens(self.lists):
            return f"[{self.value(2)}, {self.value(depth + 1)}]"
        return self.chance.choice(VARIABLES if self.happens(0.55) else ATOMS)

    def features(self, depth: int) -> list[str]:
        if depth == 0 and self.happens(self.tags):
            return [f"F=(1)[{', '.join(self.features(1))}]", "G->(1)"]
        items = [f"{name}={self.value(depth)}" for name in "FG" if self.happens(self.density)]
        if self.happens(self.density / 2):
            items.append(self.chance.choice(["+H", "+H", "-H", "H=?h"]))
        return items

    def category(self, name: str, extra: list[str]) -> str:
        items = self.features(0) + extra
        text = f"{name}[{', '.join(items)}]" if items else name
        if self.happens(self.slashes):
            text += "/" + self.chance.choice(["?s", "?s", "A", "B", "A[F=?p]"])
        return text

    def entry(self, name: str, word: str) -> str:
        extra = [f"T=({word or '/'})"] * self.has_tuples
        extra += [f"M=<{self.chance.choice(MEANINGS)}>"] * self.has_terms
        return f"{self.category(name, extra)} -> {word and repr(word)}"

    def rule(self, mother: str, names: list[str]) -> str:
        places = range(len(names))
        extra = [f"T=({' + '.join(f'?t{place}' for place in places)} + end)"] * self.has_tuples
        extra += [f"M=<with(?m0(\\z.see(z)),?m{places[-1]})>"] * self.has_terms
        daughters = [
            self.category(name, [f"T=?t{at}"] * self.has_tuples + [f"M=?m{at}"] * self.has_terms)
            for at, name in enumerate(names)
        ]
        if self.happens(0.15):
            daughters.insert(self.chance.randint(0, len(names)), repr(self.chance.choice(WORDS)))
        return f"{self.category(mother, extra)} -> {' '.join(daughters)}"

    def daughters(self, mother: str) -> list[str]:
        lower = PHRASES[PHRASES.index(mother) + 1 :]
        if lower and self.happens(0.35):
            names = [self.chance.choice(lower)]
        else:
            names = self.chance.choices(PHRASES, k=self.chance.choice([2, 2, 2, 3]))
        if self.happens(0.2):
            names.insert(self.chance.randint(0, len(names)), GAP)
        return names

    def grammar(self) -> str:
        lines = [f"%start {self.category('S', []) if self.happens(0.3) else 'S'}"]
        for mother in ["S", *self.chance.choices(PHRASES, k=self.chance.randint(2, 5))]:
            names = self.daughters(mother)
            # Rules over the same categories may become equal, and then count once.
            lines += [self.rule(mother, names) for _ in range(self.chance.choice([1, 1, 2, 3]))]
        for name in PHRASES + self.chance.choices(PHRASES, k=5):
            lines.append(self.entry(name, self.chance.choice(WORDS)))
        lines += [self.entry(GAP, "") for _ in range(self.chance.randint(1, 2))]
        return "\n".join(lines) + "\n"


def random_grammar(seed: int) -> str:
    return Writer(seed).grammar()


if __name__ == "__main__":
    print(random_grammar(int(sys.argv[1])), end="")
