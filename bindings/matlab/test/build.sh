#!/bin/sh
# Runs uvgcd_build on a copy of the functions. OCTAVE is the command that starts Octave, and MAKE this checkout's make.
set -eu
unset PREFIX LIBDIR INCLUDEDIR DESTDIR
stand_ins=$(cd "$(dirname "$0")" && pwd)/stand_ins/build
stage=$(cd "$(mktemp -d)" && pwd -P)
trap 'rm -rf "$stage"' EXIT
copy="$stage/my files/bindings/matlab"
mkdir -p "$copy/private"
cp bindings/matlab/*.m "$copy"
cp bindings/matlab/private/*.[chm] "$copy/private"
attempt() { (cd "$stage" && $OCTAVE --eval "addpath('$copy'); try, $1; catch failure, disp(failure.message); end"); }
stand_in() { UVGCD_TEST_SYSTEM=$1 attempt "warning('off', 'Octave:shadowed-function'); addpath('$stand_ins'); uvgcd_build('$1')"; }

# It finds an installed library by itself.
$MAKE --silent install PREFIX="$stage/my home/.local" >/dev/null
HOME="$stage/my home" attempt "uvgcd_build; disp(mat2str(uvgcd([1 3 2], [1 4 3])))" | grep -qxF '[1 1]'
ldd "$copy/private/uvgcd_mex.mex" | grep -qF "my home/.local/lib/libuvgcd"
attempt "uvgcd_build('nowhere')" | grep -qF 'there is no libuvgcd.so under nowhere'

# What it asks of the compiler on the other systems
(cd "$stage" && mkdir -p darwin/lib darwin/include windows/bin windows/lib windows/include &&
    touch darwin/lib/libuvgcd.dylib darwin/include/uvgcd.h windows/bin/uvgcd.dll windows/lib/libuvgcd.dll.a windows/include/uvgcd.h)
stand_in darwin | grep -qF -- "-I$stage/darwin/include $copy/private/uvgcd_mex.c -L$stage/darwin/lib -Wl,-rpath,$stage/darwin/lib -luvgcd"
stand_in windows | grep -q -- "-I$stage/windows/include $copy/private/uvgcd_mex.c -L$copy/private -luvgcd .* uvgcd.dll uvgcd.lib "
[ -f "$copy/private/uvgcd.dll" ]
[ ! -e "$copy/private/uvgcd.lib" ]
echo "uvgcd_build: finds the library on each system"
