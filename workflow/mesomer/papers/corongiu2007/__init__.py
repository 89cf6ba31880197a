"""G. Corongiu, 2007: the Hartree-Fock-Heitler-London method."""

from mesomer.report.published import Printed

PAPER = Printed("corongiu2007")
