"""J. Racine, D. Hagebaum-Reignier, Y. Carissan and S. Humbel, J. Comput. Chem. 2016, 37, 771."""

from mesomer.reproduce.scoring.published import Printed

PAPER = Printed("racine2016")
