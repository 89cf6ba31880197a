"""The parts of a paragraph of methods."""

# Words without their full stop, and the source to cite for them.
Sentence = tuple[str, str | None]
