name: mesomer
channels:
  - conda-forge
dependencies:
  # The pinned libraries have wheels for this Python, and not yet for the newest.
  - python=3.11
  - make
  - pip
  - pip:
      - -r requirements.txt
      - -e ..
