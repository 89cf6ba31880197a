"""B. Braïda, Valence Bond theory, lectures at the ICS summer school, 2013."""

from mesomer.reproduce.scoring.published import Printed

PAPER = Printed("braida2013")
