"""Each wheel's tag is true of its library. `make test-cross` builds them and the C tests, and runs this."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pefile
import pytest
from macholib import mach_o
from macholib.MachO import MachO

BUILD = Path(os.environ["BUILD"])
WHEELS = BUILD / "test-wheels"
EXPORTS = set(re.findall(r"^symbol (\w+)", Path("tests/abi.txt").read_text(), flags=re.MULTILINE))


def run(*command, **settings):
    done = subprocess.run(command, env={**os.environ, **settings}, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def unpack(pattern, name, folder):
    """Return the one wheel that matches, and its one library."""
    (wheel,) = WHEELS.glob(pattern)
    with zipfile.ZipFile(wheel) as archive:
        assert [file for file in archive.namelist() if file.endswith((".so", ".dll", ".dylib"))] == [f"uvgcd/{name}"]
        return wheel, Path(archive.extract(f"uvgcd/{name}", folder))


def test_an_index_would_take_them():
    packages = [*WHEELS.glob("*.whl"), *WHEELS.glob("*.tar.gz")]
    assert run(sys.executable, "-m", "twine", "--no-color", "check", "--strict", *packages).count("PASSED") == 6


@pytest.mark.parametrize(
    ("processor", "programs", "emulator"),
    [("x86_64", BUILD / "tests", []), ("aarch64", BUILD / "arm64/tests", shlex.split(os.environ["QEMU"]))],
)
def test_linux(processor, programs, emulator, tmp_path):
    tag = f"manylinux_2_17_{processor}"
    wheel, library = unpack(f"*-{tag}.*.whl", "libuvgcd.so", tmp_path)
    assert json.loads(run(sys.executable, "-m", "auditwheel", "show", "--json", wheel))["overall_tag"] == tag
    assert set(re.findall(r" T (\S+)", run("nm", "-D", "--defined-only", library))) == EXPORTS

    # The loader looks here before it follows the program's run path.
    library.with_name("libuvgcd.so.1").symlink_to(library)
    run(*emulator, programs / "vectors", LD_LIBRARY_PATH=str(library.parent))
    run(*emulator, programs / "loading", library)
    if not emulator:
        run(programs / "host-signals", library)


@pytest.mark.parametrize("pattern", ["*-win_amd64.whl", "mingw/*-win_amd64.whl"])
def test_windows(pattern, tmp_path):
    _, library = unpack(pattern, "uvgcd.dll", tmp_path)
    image = pefile.PE(data=library.read_bytes())
    assert image.FILE_HEADER.Machine == pefile.MACHINE_TYPE["IMAGE_FILE_MACHINE_AMD64"]
    assert {symbol.name.decode() for symbol in image.DIRECTORY_ENTRY_EXPORT.symbols} >= EXPORTS
    for needed in image.DIRECTORY_ENTRY_IMPORT:  # each is part of Windows 10
        assert re.fullmatch(rb"(kernel32|msvcrt|api-ms-win-crt-.*)\.dll", needed.dll.lower())

    wine = shlex.split(os.environ["WINE"])
    run(*wine, shutil.copy(BUILD / "windows/tests/vectors.exe", library.parent))
    run(*wine, BUILD / "windows/tests/loading.exe", library)


@pytest.mark.parametrize("processor", ["x86_64", "arm64"])
def test_macos(processor, tmp_path):
    wheel, library = unpack(f"*-macosx_*_{processor}.whl", "libuvgcd.dylib", tmp_path)
    (image,) = MachO(str(library)).headers
    commands = {load.cmd: command for load, command, _ in image.commands}
    assert mach_o.CPU_TYPE_NAMES[image.header.cputype].lower() == processor and image.filetype == "dylib"
    oldest = commands[mach_o.LC_BUILD_VERSION].minos
    assert f"macosx_{oldest >> 16}_{oldest >> 8 & 0xFF}_" in wheel.name
    assert {name for _, _, name in image.walkRelocatables()} == {"/usr/lib/libSystem.B.dylib"}
    assert processor != "arm64" or mach_o.LC_CODE_SIGNATURE in commands  # or macOS refuses to load it
    contents = library.read_bytes()
    assert all(f"\0_{name}\0".encode() in contents for name in EXPORTS)
