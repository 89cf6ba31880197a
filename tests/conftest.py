from importlib import import_module

from mesomer.core.garbage import collect_garbage_seldom
from mesomer.core.threads import use_one_thread

use_one_thread()
collect_garbage_seldom()

import pytest  # noqa: E402
from hypothesis import settings  # noqa: E402
from mesomer.cli.main import main  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.fixture
def command(capfd):
    """Run the mesomer command in this process, and return its status, output and error text."""

    def run(*arguments):
        capfd.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def without_snakemake(monkeypatch):
    """Let `mesomer run` do its steps in this process. tests/runner has the real launches."""
    monkeypatch.setattr("mesomer.runner.launcher._run", import_module("running").make_in_this_process)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
