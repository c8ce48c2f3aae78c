#!/bin/sh
# Installs the library under a DESTDIR, and builds the examples against that copy.
set -eu
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
prefix=$stage/opt/uvgcd
strict="-Wall -Wextra -Werror -pedantic"
$MAKE --silent install PREFIX=/opt/uvgcd DESTDIR="$stage"

readelf -d "$prefix/lib/libuvgcd.so" | grep -q 'SONAME.*\[libuvgcd\.so\.1\]'
if nm -g --defined-only "$prefix/lib/libuvgcd.a" | awk 'NF == 3' | grep -v ' uvgcd_'; then exit 1; fi

export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$stage" LD_LIBRARY_PATH="$prefix/lib"
c99() {
    # shellcheck disable=SC2046,SC2086
    $CC -std=c99 $strict "$1" $(pkg-config --cflags --libs uvgcd) -o "$stage/program"
}
c99 examples/gcd.c
"$stage/program" | grep -qE '^gcd = x \+ (10|9\.99999999[0-9])$'
"$stage/program" "2i, 2+1i, 1" "3i 3+1i 1" 1e-9 | grep -qxF 'gcd = x + (0+1i)'
if "$stage/program" "1 two" "1 2" 2>/dev/null; then exit 1; fi
scripts/readme-snippets c >"$stage/readme.c"
c99 "$stage/readme.c"
"$stage/program" | grep -qxF 'degree 1: x + 1'
unset LD_LIBRARY_PATH

cmake -S examples/cpp -B "$stage/cpp" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_FLAGS="$strict" >/dev/null
cmake --build "$stage/cpp" >/dev/null
for program in complex_gcd complex_gcd_static; do
    [ "$("$stage/cpp/$program" | tr '\n' ' ')" = '(0,1) (1,0) polynomial 1 has no coefficients ' ]
done
echo "installed: the C and C++ examples build and run"
