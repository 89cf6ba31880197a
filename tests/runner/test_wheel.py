"""The wheel must carry the workflow. It is unpacked over this environment's libraries, so no download is needed."""

import compileall
import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder
from mesomer.core.locations import ROOT


def test_the_wheel_runs_far_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site, work = tmp_path / "my site", tmp_path / "my work"
    zipfile.ZipFile(wheel).extractall(site)
    work.mkdir()
    compileall.compile_dir(site, quiet=1)

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True, check=True).stdout

    assert python("-c", "from mesomer.core.locations import ROOT; print(ROOT)").startswith(str(site))
    python("-m", "mesomer", "init")
    assert "Report:" in python("-m", "mesomer", "run", "study.yaml")
    assert (work / "results/study/data/bond.nc").is_file()
    assert "report.html" in python("-m", "mesomer", "reproduce", "quick", "--", "-n")
