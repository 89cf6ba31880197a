"""The templates of our pages. Every value is escaped, so a user's text stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined


def template_environment() -> Environment:
    return Environment(
        loader=PackageLoader("mesomer.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
