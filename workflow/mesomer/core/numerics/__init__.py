"""Linear algebra, an eigensolver and a minimiser, which know no chemistry."""
