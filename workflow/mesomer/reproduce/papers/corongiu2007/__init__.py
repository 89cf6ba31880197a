"""G. Corongiu, 2007: the Hartree-Fock-Heitler-London method."""

from mesomer.reproduce.scoring.published import Printed

PAPER = Printed("corongiu2007")
