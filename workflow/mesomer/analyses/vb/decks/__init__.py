"""XMVB's input decks."""
