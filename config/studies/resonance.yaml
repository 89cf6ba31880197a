# How much of an amide is N=C as its C-N bond is twisted, and how a para substituent draws on the lone pair of aniline.
title: Resonance structures along a torsion and in a series

calculations:
  twisted_amide:
    molecule: smiles:NC=O
    method: resonance
    scan: {torsion: [4, 1, 2, 3], angles: {start: 0, stop: 90, points: 7}}

  anilines:
    method: resonance
    basis: 6-31g
    # Each string starts with the nitrogen and the ring, so those atoms have the same numbers throughout.
    sweep:
      substituent:
        H: {molecule: "smiles:Nc1ccccc1"}
        F: {molecule: "smiles:Nc1ccc(cc1)F"}
        CN: {molecule: "smiles:Nc1ccc(cc1)C#N"}
        NO2: {molecule: "smiles:Nc1ccc(cc1)[N+](=O)[O-]"}
