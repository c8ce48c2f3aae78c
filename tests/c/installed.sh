#!/bin/sh
# Installs the library in several ways, and builds the examples against each copy.
set -eu
unset PREFIX LIBDIR INCLUDEDIR DESTDIR
stage=$(cd "$(mktemp -d)" && pwd -P)
trap 'rm -rf "$stage"' EXIT
strict="-Wall -Wextra -Werror -pedantic"

install() { $MAKE --silent install "$@" >/dev/null; }

# c99 SOURCE [OPTION FOR PKG-CONFIG...]. It escapes spaces for a second shell to read, as in a Makefile.
c99() {
    source=$1
    shift
    flags=$(pkg-config "$@" --cflags --libs uvgcd)
    eval "$CC -std=c99 $strict \"\$source\" $flags -o \"\$stage/program\""
}

finds_x_plus_10() { LD_LIBRARY_PATH=$1 "$stage/program" | grep -qE '^gcd = x \+ (10|9\.99999999[0-9])$'; }

builds_with_cmake() {
    rm -f "$stage/cpp/CMakeCache.txt"
    cmake -S examples/cpp -B "$stage/cpp" -DCMAKE_PREFIX_PATH="$1" -DCMAKE_CXX_FLAGS="$strict" >/dev/null
    grep -qF "uvgcd_DIR:PATH=$1/" "$stage/cpp/CMakeCache.txt"
    cmake --build "$stage/cpp" >/dev/null
    for program in complex_gcd complex_gcd_static; do
        [ "$("$stage/cpp/$program" | tr '\n' ' ')" = '(0,1) (1,0) root 0.9 has multiplicity 3 polynomial 1 has no coefficients ' ]
    done
}

# ---- Under a DESTDIR, and so not where it was meant to be ----

prefix=$stage/opt/uvgcd
install PREFIX=/opt/uvgcd DESTDIR="$stage"
readelf -d "$prefix/lib/libuvgcd.so" | grep -q 'SONAME.*\[libuvgcd\.so\.1\]'
if nm -g --defined-only "$prefix/lib/libuvgcd.a" | awk 'NF == 3' | grep -v ' uvgcd_'; then exit 1; fi

export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
[ "$(pkg-config --define-variable=prefix=/moved --cflags --libs uvgcd | xargs)" = "-I/moved/include -L/moved/lib -luvgcd" ]
c99 examples/gcd.c --define-variable=prefix="$prefix"
finds_x_plus_10 "$prefix/lib"
export PKG_CONFIG_SYSROOT_DIR="$stage" LD_LIBRARY_PATH="$prefix/lib"
"$stage/program" "2i, 2+1i, 1" "3i 3+1i 1" 1e-9 | grep -qxF 'gcd = x + (0+1i)'
if "$stage/program" "1 two" "1 2" 2>/dev/null; then exit 1; fi
scripts/readme-snippets c >"$stage/readme.c"
c99 "$stage/readme.c"
"$stage/program" | grep -qxF 'degree 1: x + 1'
eval "$CXX -std=c++11 $strict -x c++ \"\$stage/readme.c\" $flags -o \"\$stage/program\"" # uvgcd.h serves older C++
unset PKG_CONFIG_SYSROOT_DIR LD_LIBRARY_PATH
builds_with_cmake "$prefix"

# The static library guards the process as the shared one does, even in a wholly static program.
$CC -std=c11 -static -Wl,--fatal-warnings tests/c/process.c "$prefix/lib/libuvgcd.a" -pthread -lm -o "$stage/program"
"$stage/program"

# ---- Through a link to lib, as /lib is to /usr/lib, and with lib itself a link ----

mkdir "$stage/merged" "$stage/disk"
ln -s ../opt/uvgcd/lib "$stage/merged/lib"
builds_with_cmake "$stage/merged"
mv "$prefix/lib" "$stage/disk/libraries"
ln -s "$stage/disk/libraries" "$prefix/lib"
builds_with_cmake "$prefix"

# ---- With a PREFIX that means another place from elsewhere ----

is_usable() {
    if grep -qE '\.\./|~' "$1/lib/pkgconfig/uvgcd.pc"; then exit 1; fi
    PKG_CONFIG_PATH="$1/lib/pkgconfig"
    c99 examples/gcd.c
    finds_x_plus_10 "$1/lib"
    builds_with_cmake "$1"
}
install PREFIX="$(pwd -P | sed 's|/[^/]*|../|g')${stage#/}/relative/"
is_usable "$stage/relative"
# shellcheck disable=SC2088
(HOME="$stage/my home" && install PREFIX='~/R&D')
is_usable "$stage/my home/R&D"

echo "installed: the C and C++ examples build and run"
