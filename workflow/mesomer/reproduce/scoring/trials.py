"""Finds the cause of a differing row from trials, each of which changes one choice for a whole set of rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from mesomer.core.errors import listed
from mesomer.reproduce.scoring.causes import Cause
from mesomer.reproduce.scoring.exhibits import Reason
from mesomer.reproduce.scoring.published import Printed

Values = Mapping[str, float]


@dataclass(frozen=True)
class Trials:
    """``ours`` holds the scored values by id, and ``others`` those of each trial, by what it changes.

    A trial is another reading only if it gives the printed value and keeps every row that agreed without it. If the
    trials are choices that the source leaves open, ``unstated`` says what it omits, and their spread may be the cause.
    """

    printed: Printed
    ours: Values
    others: Mapping[str, Values]
    unstated: str = ""

    def reasons(self, digits: int) -> Iterator[Reason]:
        return (self.reason(id, digits) for id in self.ours if self._tried(id))

    def reason(self, id: str, digits: int) -> Reason:
        tried = self._tried(id)
        found = {label: f"{value:z.{digits}f} with {label}" for label, value in tried.items()}
        mending = [label for label, value in tried.items() if self.printed.agrees(id, value)]
        if sound := [label for label in mending if self._controls(label) and not self._lost(label)]:
            best = max(sound, key=lambda label: len(self._controls(label)))
            kept = len(self._controls(best))
            text = f"We get {found[best]}, and that keeps {f'all {kept} rows' if kept > 1 else 'the row'} that agreed."
            return Reason(id, text, Cause.OTHER_READING)
        text = f"We also get {listed(found.values())}."
        if losing := [label for label in mending if self._lost(label)]:
            text += (
                f" What gives it loses at least {min(len(self._lost(label)) for label in losing)} of the other rows."
            )
        spread = [self.ours[id], *tried.values()]
        if self.unstated and (mending or min(spread) <= self.printed[id] <= max(spread)):
            return Reason(id, f"It does not state {self.unstated}. {text}", Cause.NOT_STATED)
        return Reason(id, text)

    def _tried(self, id: str) -> dict[str, float]:
        return {label: values[id] for label, values in self.others.items() if id in values}

    def _controls(self, label: str) -> list[str]:
        return [id for id in self.others[label] if self.printed.agrees(id, self.ours[id])]

    def _lost(self, label: str) -> list[str]:
        return [id for id in self._controls(label) if not self.printed.agrees(id, self.others[label][id])]
