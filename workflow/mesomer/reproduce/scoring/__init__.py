"""The printed values, ours beside them, and the scorecard."""
