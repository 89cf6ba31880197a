"""What a user may choose about a drawing of structures."""

from dataclasses import dataclass

# In percent.
DEFAULT_MIN_WEIGHT = 1.0


@dataclass(frozen=True)
class Style:
    """``min_weight`` is in percent. ``atom_numbers`` is for every atom or for none; None numbers the active ones."""

    min_weight: float | None = None
    atom_numbers: bool | None = None
    colour: bool = True

    @property
    def lightest(self) -> float:
        """Return the smallest weight that is drawn, as a fraction."""
        return (DEFAULT_MIN_WEIGHT if self.min_weight is None else self.min_weight) / 100


DEFAULT_STYLE = Style()
