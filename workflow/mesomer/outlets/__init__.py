"""What every analysis shares: its declaration, and its result as JSON, a dataset, text and a page."""
