"""The templates of our pages. Every value is escaped, so a user's text stays text."""

from importlib.resources import files

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def template_environment(package: str) -> Environment:
    """Return any templates of a ``package``, with those that all pages share."""
    return Environment(
        loader=FileSystemLoader([str(files(name) / "templates") for name in (package, __package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
