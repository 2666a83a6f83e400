#!/bin/sh
# Fuzzes the trace reader and the validators with libFuzzer, under ASan and UBSan. Needs clang.
#
#   tests/trace/fuzz.sh                         a brief, seeded run
#   tests/trace/fuzz.sh -max_total_time=1200    a long one; any of libFuzzer's options will do
#
# An input that fails is saved in build-fuzz/, and `build-fuzz/programs/trace_fuzzer FILE` runs it again.
set -eu

source=$(cd "$(dirname "$0")/../.." && pwd)
build=$source/build-fuzz
cmake -S "$source" -B "$build" -G Ninja -DCMAKE_C_COMPILER=clang -DGLVET_SANITIZE=ON \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O1 -gline-tables-only -fsanitize=fuzzer-no-link" >/dev/null
cmake --build "$build" --target trace_fuzzer trace_seeds

rm -rf "$build/corpus"
mkdir "$build/corpus"
cd "$build/corpus"
../programs/trace_seeds >../seeds.log 2>&1 || echo "some rule cases fail: see $build/seeds.log"
cp "$source/tests/trace/version1.jsonl" .
zstd -q version1.jsonl

cd "$build"
[ $# -gt 0 ] || set -- -seed=1 -runs=5000
exec programs/trace_fuzzer -max_len=32768 -timeout=20 -rss_limit_mb=2048 -print_funcs=0 "$@" corpus
