"""From a study's plain settings to a request."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.spelled_out import spelled_out_layout

_NESTED = [name for name, option in VBOptions.declared().items() if option.section]


def request_for(method: str, active: Mapping[str, Any], **options: Any) -> Request:
    """``active`` is the section of that name, in which the option of that name is called ``words``."""
    layout = partial(spelled_out_layout, active) if "fragments" in active else None
    inner = {name: value for name, value in active.items() if name in _NESTED}
    return Request(method, active=active.get("words"), layout=layout, **inner, **options)
