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
    bases = {k[6:].lower(): v for k, v in numbers.items() if k.startswith("BASIS_")}
    assert _abi.BASES | {"legendre": _abi.BASIS_LEGENDRE} == bases
    for name in (
        "VERSION_MAJOR",
        "MAX_DEGREE",
        "MAX_STATES",
        "MAX_TOTAL_DIGITS",
        "ANY_DEGREE",
        *(k for k in numbers if k.startswith(("FLAG_", "MERGE_", "TIME_", "PRECISION_"))),
    ):
        assert getattr(_abi, name) == numbers[name]
    for name in ("DEFAULT_TOL", "SINGLE_TOL", "VERSION_MINOR"):
        assert getattr(_abi, name) == float(re.search(rf"define UVGCD_{name} (\S+)", header)[1])


@pytest.mark.parametrize(
    "struct", [_abi.Options, _abi.Info, _abi.Error, _abi.Progress, _abi.Verdict, _abi.Warning, _abi.Report]
)
def test_layouts(frozen, struct):
    prefix = f"field uvgcd_{struct.__name__.lower()} "
    ours = [f"{prefix}{name} {getattr(struct, name).offset} {ctypes.sizeof(kind)}" for name, kind in struct._fields_]
    assert ours == [line for line in frozen if line.startswith(prefix)]


@pytest.mark.parametrize(("struct", "packed"), [(_abi.Options, _abi.OPTIONS), (_abi.Info, _abi.INFO)])
def test_packed_layouts(struct, packed):
    def flat(fields):
        values = [getattr(fields, name) for name, _ in fields._fields_]
        return [x for value in values for x in (flat(value) if isinstance(value, ctypes.Structure) else [value])]

    numbers = list(range(1, len(packed.format) + 1))
    assert packed.size == ctypes.sizeof(struct) and flat(struct.from_buffer_copy(packed.pack(*numbers))) == numbers


def test_signatures(header):
    for name, signature in _abi.SIGNATURES.items():
        parameters = re.search(rf"{name}\((.*?)\);", header, flags=re.DOTALL)[1].split(",")
        letters = {"size_t": "n", "int64_t": "q", "double": "d"}
        assert signature == "".join("p" if "*" in p or "callback" in p else letters[p.split()[0]] for p in parameters)


def test_versions_agree(header, checkout):
    version = ".".join(re.findall(r"define UVGCD_VERSION_\w+ (\d+)", header))
    assert uvgcd.__version__ == version
    assert f'version = "{version}"' in (checkout / "bindings/julia/Project.toml").read_text()
