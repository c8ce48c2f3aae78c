"""The C tests hold the header to tests/abi.txt. These hold the Python copy to both."""

import ctypes
import re

import pytest
import uvgcd
from uvgcd import _abi


@pytest.fixture(scope="module")
def header(checkout):
    return re.sub(r"/\*.*?\*/", "", (checkout / "include/uvgcd.h").read_text(), flags=re.DOTALL)


@pytest.fixture(scope="module")
def frozen(checkout):
    return (checkout / "tests/abi.txt").read_text().splitlines()


def test_the_frozen_list_misses_nothing(header, frozen):
    names = re.findall(r"(UVGCD_\w+) =", header) + re.findall(r"UVGCD_API .*?(uvgcd_\w+)\(", header)
    assert set(names) <= {line.split()[1] for line in frozen}
    for body, struct in re.findall(r"typedef struct \w+ \{(.*?)\} (\w+);", header, flags=re.DOTALL):
        fields = [line.split()[2] for line in frozen if line.startswith(f"field {struct} ")]
        assert re.findall(r"(\w+)(?:\[\d+\])?[,;]", body) == fields


def test_numbers(header, frozen):
    numbers = {line.split()[1].removeprefix("UVGCD_"): int(line.split()[2]) for line in frozen if "number" in line}
    assert {s.name: s.value for s in _abi.Status} == {k: v for k, v in numbers.items() if k.startswith(("OK", "ERR"))}
    assert _abi.NORMS == {k[5:].lower(): v for k, v in numbers.items() if k.startswith("NORM_")}
    for name in ("VERSION_MAJOR", "MAX_DEGREE", "ANY_DEGREE", "FLAG_AUTO_TOL", "FLAG_COMPLEX"):
        assert getattr(_abi, name) == numbers[name]
    assert f"UVGCD_DEFAULT_TOL {_abi.DEFAULT_TOL}\n" in header


@pytest.mark.parametrize("struct", [_abi.Options, _abi.Info, _abi.Error, _abi.Progress])
def test_layouts(frozen, struct):
    prefix = f"field uvgcd_{struct.__name__.lower()} "
    ours = [f"{prefix}{name} {getattr(struct, name).offset} {ctypes.sizeof(kind)}" for name, kind in struct._fields_]
    assert ours == [line for line in frozen if line.startswith(prefix)]


def test_signatures(header):
    for name, signature in _abi.SIGNATURES.items():
        parameters = re.search(rf"{name}\((.*?)\);", header, flags=re.DOTALL)[1].split(",")
        assert signature == "".join("p" if "*" in p or "callback" in p else "n" for p in parameters)


def test_versions_agree(header, checkout):
    version = ".".join(re.findall(r"define UVGCD_VERSION_\w+ (\d+)", header))
    assert uvgcd.__version__ == version
    assert f'version = "{version}"' in (checkout / "bindings/julia/Project.toml").read_text()
