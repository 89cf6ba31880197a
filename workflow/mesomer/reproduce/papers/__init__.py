"""The documents that mesomer reproduces. Each is a study in ``config/papers`` and a package here.

A package's ``paper`` module has the ``CITATION``, an ``ABSTRACT``, the ``CAVEATS`` and the ``SECTIONS``. A
section is a function that yields exhibits, and its parameters name the calculations that it needs.
"""
