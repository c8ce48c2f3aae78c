#!/bin/sh
# Builds in an awkward checkout, with a space in its path and another owner, and then installs as
# `sudo make install` does: with no Go. It also builds by CMake's FetchContent.
set -eu
cmake_snippet=$(scripts/readme-snippets cmake)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
checkout="$stage/my checkout"
mkdir -p "$checkout/bindings/matlab/private"
cp -R Makefile mk go.mod go.sum core capi include examples packaging "$checkout"
cp bindings/matlab/private/*.[ch] "$checkout/bindings/matlab/private"
cd "$checkout"
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
git init --quiet --initial-branch=main
git add . && git -c user.name=test -c user.email= commit --quiet -m copy
unset MAKEFLAGS BUILD PREFIX LIBDIR INCLUDEDIR DESTDIR

project="$stage/my project"
mkdir "$project" && cp examples/cpp/complex_gcd.cpp "$project"
printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(mine CXX)' 'set(CMAKE_CXX_STANDARD 17)' \
    'add_executable(my_program complex_gcd.cpp)' "$cmake_snippet" >"$project/CMakeLists.txt"
cmake -S "$project" -B "$project/build" -Duvgcd_repository="$checkout" -DUVGCD_GO="$(command -v "$GO")" >/dev/null
cmake --build "$project/build" >/dev/null
"$project/build/my_program" | grep -qxF 'root 0.9 has multiplicity 3'

# Git's own switch stands in for chown, which only root may use.
export GIT_TEST_ASSUME_DIFFERENT_OWNER=1 GOFLAGS=-buildvcs=auto

if $MAKE --silent install GO=absent PREFIX="$stage/prefix" 2>"$stage/complaint"; then exit 1; fi
grep -q 'built with Go 1.24 or later' "$stage/complaint"

$MAKE --silent
touch "$stage/built"
(umask 077 && $MAKE --silent install GO=absent CC=absent PREFIX="$stage/prefix" >/dev/null)
[ -f "$stage/prefix/lib/libuvgcd.a" ]
[ -z "$(find . -newer "$stage/built")" ]
[ -z "$(find "$stage/prefix" ! -perm -o+r)" ]

$MAKE --silent example P="2 3 1" Q="3 4 1" | grep -qxF 'gcd = x + 1'
if command -v mkoctfile >/dev/null; then
    $MAKE --silent mex
    ldd bindings/matlab/private/uvgcd_mex.mex | grep -qF "my checkout/build/libuvgcd"
fi
echo "checkout: builds with a space and another owner, and by FetchContent, and installs with no Go"
