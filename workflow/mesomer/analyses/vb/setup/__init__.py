"""From a molecule and a few words to a model: supports, structure sets and the guess."""
