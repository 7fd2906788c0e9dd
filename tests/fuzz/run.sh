#!/bin/bash
# Fuzzes the text and npy readers with libFuzzer, under ASan and UBSan, both at once.
#
#   make fuzz                   ten minutes
#   make fuzz ARGS='60 text'    so many seconds, of these readers
#
# The corpus stays in build/fuzz for the next run. An input that fails is saved there too, and
# `build/fuzz/READER FILE` repeats it.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-600}
readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(text npy)
if ! [[ $seconds =~ ^[1-9][0-9]*$ && "${readers[*]} " =~ ^((text|npy)\ )+$ ]]; then
    echo "usage: $0 [SECONDS [text] [npy]]" >&2
    exit 2
fi

clang=${CLANG:-clang}
work=build/fuzz
flags=(-std=c11 -D_GNU_SOURCE -Isrc -O1 -g "-fsanitize=fuzzer,address,undefined"
    -fno-sanitize-recover=all)

have_libfuzzer() {
    echo 'int LLVMFuzzerTestOneInput(void) { return 0; }' |
        "$clang" "${flags[@]}" -x c - -o "$work/probe" 2>/dev/null
}

install_libfuzzer() {
    if ! command -v apt-get >/dev/null; then
        echo "Install clang and its runtime libraries (compiler-rt)." >&2
        exit 1
    fi
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq --yes --no-install-recommends)
    (($(id -u) == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update || true
    command -v "$clang" >/dev/null || "${apt[@]}" install clang
    have_libfuzzer || "${apt[@]}" install "libclang-rt-$("$clang" -dumpversion | cut -d. -f1)-dev"
}

# The target takes its options from the first three bytes; zeros are the defaults.
seed_text() {
    local sample
    for sample in tests/formats/samples/*; do
        { printf '\0\0\0' && cat "$sample"; } >"$1/${sample##*/}"
    done
}

seed_npy() {
    local type header
    for type in '<f8' '>f4' '<f2' '<f12' '<f16' '<c32' '<c16' '>i2' '|u1'; do
        header="{'descr': '$type', 'fortran_order': False, 'shape': (2, 3), }"
        {
            printf '\x93NUMPY\x01\x00\x76\x00%-117s\n' "$header"
            head -c $((6 * ${type:2})) /dev/zero
        } >"$1/${type:1}"
    done
}

mkdir -p "$work"
have_libfuzzer || install_libfuzzer
# The readers take their threads, their memory and the scan for NaN from the library.
make --silent build/library.a
mapfile -t sources < <(find src/io -name '*.c')
for reader in "${readers[@]}"; do
    "$clang" "${flags[@]}" "tests/fuzz/$reader.c" tests/fuzz/target.c "${sources[@]}" \
        build/library.a -pthread -lm -o "$work/$reader"
    mkdir -p "$work/$reader-corpus"
    "seed_$reader" "$work/$reader-corpus"
done

processes=()
trap 'kill "${processes[@]}" 2>/dev/null; exit 1' INT TERM
for reader in "${readers[@]}"; do
    "$work/$reader" -max_total_time="$seconds" -timeout=20 -max_len=8192 \
        -dict=tests/fuzz/words.dict -artifact_prefix="$work/$reader-" "$work/$reader-corpus" \
        >"$work/$reader.log" 2>&1 &
    processes+=($!)
done

status=0
for i in "${!readers[@]}"; do
    log=$work/${readers[i]}.log
    if wait "${processes[i]}"; then
        echo "${readers[i]}: nothing found. $(tail -n 1 "$log")"
    else
        tail -n 60 "$log" >&2
        echo "${readers[i]}: FAILED; see $log" >&2
        status=1
    fi
done
exit $status
