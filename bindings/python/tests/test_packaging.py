"""The sdist and the wheel, each in a new environment outside the checkout."""

import json
import os
import platform
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def dist(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run(["make", "wheel", f"DIST={folder}"], cwd=checkout, check=True)
    return folder


def install_and_run(package, folder, environment):
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    python = folder / "venv/bin/python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", package], cwd=folder, env=environment, check=True)
    program = "import uvgcd; print(uvgcd.gcd([2, 3, 1], [3, 4, 1]).u)"
    return subprocess.check_output([python, "-c", program], cwd=folder, env=environment, text=True)


@pytest.fixture
def without_go(tmp_path):
    """An environment whose PATH has everything but Go."""
    tools = tmp_path / "bin"
    tools.mkdir()
    for folder in os.get_exec_path():
        for tool in Path(folder).glob("*"):
            if tool.name != "go" and not (tools / tool.name).is_symlink():
                (tools / tool.name).symlink_to(tool.absolute())
    assert not shutil.which("go", path=tools)
    kept = {key: value for key, value in os.environ.items() if key not in ("GOROOT", "UVGCD_LIBRARY", "PYTHONPATH")}
    return {**kept, "PATH": str(tools), "GOPROXY": "off"}


def test_wheel(dist, tmp_path, without_go):
    (wheel,) = dist.glob("*.whl")
    assert "py3-none-" in wheel.name and "none-any" not in wheel.name
    notices = ["go", "golang.org-x-sys", "gonum.org-v1-gonum", "github.com-mattn-go-pointer"]
    assert {"uvgcd/py.typed", *(f"uvgcd/licenses/{name}.txt" for name in notices)} <= set(
        zipfile.ZipFile(wheel).namelist()
    )
    assert install_and_run(wheel, tmp_path, without_go) == "[1. 1.]\n"


@pytest.mark.skipif(sys.platform != "linux", reason="manylinux")
def test_wheel_is_manylinux(dist, run_python):
    (wheel,) = dist.glob("*.whl")
    tag = f"manylinux_2_17_{platform.machine()}"
    assert tag in wheel.name
    assert json.loads(run_python("-m", "auditwheel", "show", "--json", wheel))["overall_tag"] == tag


def test_an_index_would_take_them(dist, run_python):
    """With --strict, a missing readme fails."""
    assert run_python("-m", "twine", "--no-color", "check", "--strict", *dist.iterdir()).count("PASSED") == 2


def test_sdist_builds_by_itself(dist, tmp_path, without_go):
    (sdist,) = dist.glob("*.tar.gz")
    assert install_and_run(sdist, tmp_path, without_go) == "[1. 1.]\n"
