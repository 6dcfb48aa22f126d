"""How each kind of boundary is named and drawn."""

from dataclasses import dataclass

from .canvas import INK, Style


@dataclass(frozen=True)
class Kind:
    name: str
    dashes: tuple[float, ...]  # of its curve on a map
    marker: str  # of its point on a branch
    is_filled: bool = True

    @property
    def point(self) -> Style:
        face = INK if self.is_filled else "white"
        style = {"marker": self.marker, "markerfacecolor": face, "markeredgecolor": INK}
        return style | {"markersize": 5, "markeredgewidth": 0.9, "linestyle": "none"}


KINDS = {
    "invasion": Kind("invasion", (4, 2), "D", is_filled=False),
    "branch": Kind("branch point", (7, 2), "D"),
    "fold": Kind("fold", (), "o"),
    "hopf": Kind("Hopf", (), "s"),
    "doubling": Kind("period doubling", (1.2, 1.3), "^", is_filled=False),
    "torus": Kind("torus", (5, 1.4, 1, 1.4, 1, 1.4), "p", is_filled=False),
    "cycle_fold": Kind("fold of cycles", (5, 1.4, 1, 1.4), "o", is_filled=False),
    "global": Kind("global", (9, 1.5, 3, 1.5), "X"),
    "switch": Kind("switch", (2.5, 1.2), "v"),
    "basin": Kind("edge of a basin", (1, 3), "P"),
    "other": Kind("other change", (), "."),
}
LONGEST_SPECIES = 16  # letters


def kind_of(word: str) -> Kind:
    return KINDS.get(word) or Kind(word, (), "o")


def boundary_name(word: str, species: str) -> str:
    """Such as "Hopf" or "invasion of y"."""
    is_named = word == "invasion" and 0 < len(species) <= LONGEST_SPECIES
    return kind_of(word).name + (f" of {species}" if is_named else "")
