#!/bin/sh
# snippets.sh FLAG...: compiles and runs the C++ blocks of the README and docs/. One that has no main is
# a part of one, and such blocks share a program.
set -eu
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
awk -v stage="$stage" '
    $0 == "```cpp" { on = 1; includes = body = ""; next }
    on && $0 == "```" {
        on = 0
        if (body ~ /int main\(/) printf "%s%s", includes, body >(stage "/" ++programs ".cpp")
        else { all_includes = all_includes includes; parts = parts "{\n" body "}\n" }
    }
    on && /^#include/ { includes = includes $0 "\n"; next }
    on { body = body $0 "\n" }
    END {
        printf "#include <cassert>\n#include <iostream>\n#include <uvgcd.hpp>\n%sint main() {\n%s}\n", all_includes, parts >(stage "/parts.cpp")
    }' README.md docs/*.md
for source in "$stage"/*.cpp; do
    $CXX -std=c++17 "$source" "$@" -o "$stage/program"
    "$stage/program" >/dev/null
done
echo "snippets: the C++ of the manual runs"
