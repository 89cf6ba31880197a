"""A result as a dataset, a page, a drawing or a Molden file."""
