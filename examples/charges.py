"""Which charge model leaves the atoms of a broken bond neutral?"""

from mesomer import Molecule, gce, qeq

for bohr in (1.73, 15):
    molecule = Molecule(("H", "F"), [[0, 0, 0], [0, 0, bohr]])
    print(f"{bohr:5} bohr: H has {qeq(molecule)[0]:+.2f} by QEq and {gce(molecule)[0]:+.2f} by GCE")
