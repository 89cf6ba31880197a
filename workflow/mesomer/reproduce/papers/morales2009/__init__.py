"""J. A. Morales, J. Phys. Chem. A 2009, 113, 6004."""

from mesomer.reproduce.scoring.published import Printed

PAPER = Printed("morales2009")
