"""The templates of our pages. Every value is escaped, so a user's text stays text."""

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined


def template_environment(package: str) -> Environment:
    """Return the templates of a ``package``, with the parts that all pages share."""
    return Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(__package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
