"""Root structures as text that keeps all sharing, and nothing of how variables are named."""

import re
from collections.abc import Callable, Hashable
from typing import Any

from nltk.featstruct import SLASH, TYPE, FeatDict, FeatList
from nltk.sem.logic import Variable

# An atom's text, or a node's identity and its features.
View = str | tuple[Hashable, dict[str, Any]]


def from_nltk(root: FeatDict) -> str:
    def view(value: Any) -> View:
        if isinstance(value, Variable):
            return value.name, {}
        if isinstance(value, FeatList):
            return id(value), {str(place): part for place, part in enumerate(value, 1)}
        if isinstance(value, FeatDict):
            return id(value), {
                str(feature): part
                for feature, part in value.items()
                if not (feature == SLASH and part is False or feature == TYPE and value is root)
            }
        if isinstance(value, bool):
            return "+" if value else "-"
        return f"'{value}'" if isinstance(value, str) and value.isdigit() else str(value)

    return write(root, view)


def from_zweig(analysis: dict[str, Any]) -> str:
    def view(index: int) -> View:
        value = analysis["values"][index]
        return str(value["atom"]) if "atom" in value else (index, value.get("features", {}))

    return write(analysis["tree"][0]["value"], view)


def write(root: Any, view: Callable[[Any], View]) -> str:
    nodes: dict[Hashable, int] = {}
    free: dict[str, int] = {}

    def text(value: Any) -> str:
        seen = view(value)
        if isinstance(seen, str):
            return rename(seen, free)
        identity, features = seen
        if identity in nodes:
            return f"#{nodes[identity]}"
        number = nodes[identity] = len(nodes)
        parts = ", ".join(f"{name}={text(features[name])}" for name in sorted(features))
        return f"#{number}[{parts}]"

    return text(root)


TOKEN = re.compile(
    r"(?:\\|\b(?:all|exists|iota) )(?P<bound>[^.]+)\."
    r"|\(\[(?P<referents>[\w,]*)\],"
    r"|(?P<name>[?@]?\w+)"
    r"|."
)


def rename(term: str, free: dict[str, int]) -> str:
    """Numbers the bound variables and discourse referents of a printed term by their first use."""
    scopes: list[tuple[int, str, int]] = []
    referents: dict[str, int] = {}
    uses: dict[int, int] = {}
    pieces: list[str | tuple[bool, list[int]]] = []
    depth = declared = 0
    for match in TOKEN.finditer(term):
        token, bound, listed = match[0], match["bound"], match["referents"]
        if bound is not None or listed is not None:
            names = re.findall(r"[?@]?\w+", bound or listed)
            numbers = list(range(declared, declared + len(names)))
            declared += len(names)
            if bound is None:
                referents.update(zip(names, numbers, strict=True))
                depth += 1
            else:
                scopes += [(depth, *pair) for pair in zip(names, numbers, strict=True)]
            pieces += [token[: match.start("bound" if bound else "referents") - match.start()]]
            pieces += [(bound is None, numbers)]
            continue
        known = referents | {name: number for _, name, number in scopes}
        if token in known:
            pieces.append(f"${uses.setdefault(known[token], len(uses))}")
        elif token[0] in "?@" and match["name"]:
            pieces.append(f"{token[0]}{free.setdefault(token, len(free))}")
        else:
            pieces.append(token)
        # As NLTK prints terms, a body ends at a blank, a comma or a bracket of its own depth.
        if token in " ,)]":
            scopes = [scope for scope in scopes if scope[0] < depth]
        depth += (token in "([") - (token in ")]")

    def declaration(is_unordered: bool, numbers: list[int]) -> str:
        places = [uses.get(number, -1) for number in numbers]
        return str(sorted(places) if is_unordered else places)

    return "".join(each if isinstance(each, str) else declaration(*each) for each in pieces)
