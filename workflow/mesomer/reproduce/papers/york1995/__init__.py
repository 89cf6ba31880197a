"""D. M. York, Int. J. Quantum Chem. Symp. 1995, 29, 385."""

from mesomer.reproduce.scoring.published import Printed

PAPER = Printed("york1995")
