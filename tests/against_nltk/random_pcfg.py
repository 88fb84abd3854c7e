"""Prints the random probabilistic grammar of a seed, in the spellings that NLTK reads."""

import random
import sys

CATEGORIES = ["S", "VP/NP", "NP^<S>", "A->B", "2-ä"]
WORDS = ["'a'", '"b"', "'[0.5]'", '"it\'s"']


def right_sides(
    chance: random.Random, categories: list[str], units: list[str], has_empty: bool
) -> list[list[str]]:
    """`units` are the categories that may be an only daughter."""
    sides = [[word] for word in chance.sample(WORDS, chance.randint(1, 2))]
    for _ in range(chance.randint(1, 3)):
        sides.append(chance.choices(3 * categories + WORDS, k=chance.choice([2, 2, 2, 3])))
    if units and chance.random() < 0.5:
        sides.append([chance.choice(units)])
    if has_empty and chance.random() < 0.4:
        sides.append([])
    if chance.random() < 0.05:
        sides.append(chance.choice(sides))
    chance.shuffle(sides)
    return sides


def alternative(chance: random.Random, side: list[str], probability: float) -> str:
    number = f"{probability:.{chance.choice([3, 4, 12])}f}"
    number = chance.choice([number, number.lstrip("0"), number.rstrip("0")])
    place = len(side) if chance.random() < 0.9 else chance.randint(0, len(side))
    stated = [f"[{number}]"] if probability or chance.random() < 0.5 else []
    return " ".join(side[:place] + stated + side[place:])


def random_pcfg(seed: int) -> str:
    chance = random.Random(seed)
    categories = chance.sample(CATEGORIES, chance.randint(1, 4))
    has_empty, has_cycles, has_ties = (chance.random() < 0.2 for _ in range(3))
    lines = chance.choice([[], [f"% start {chance.choice(categories)}"]])
    for index, category in enumerate(categories):
        units = categories if has_cycles else categories[index + 1 :]
        sides = right_sides(chance, categories, units, has_empty)
        weights = [1 if has_ties else chance.random() for _ in sides]
        weights[0] *= chance.random() < 0.95
        total = chance.uniform(0.98, 1.02) if chance.random() < 0.1 else 1
        joint = chance.choice([" | ", "|", " | \\\n    ", f"\n{category} -> "])
        alternatives = (
            alternative(chance, side, total * weight / sum(weights))
            for side, weight in zip(sides, weights, strict=True)
        )
        lines.append(f"{category} -> {joint.join(alternatives)}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(random_pcfg(int(sys.argv[1])), end="")
