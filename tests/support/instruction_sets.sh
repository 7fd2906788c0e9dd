#!/bin/sh
# Prints the values of HANKEL_SIMD that $HANKEL runs on this processor, widest first. A set is left
# out only if the program refuses it by name. Any other failure is an error: it would otherwise
# drop that set's tests unseen.
for set in avx512 avx2 neon plain; do
    # shellcheck disable=SC2086 # the runner is several words
    said=$(HANKEL_SIMD=$set ${HANKEL_RUNNER:-} "$HANKEL" --version 2>&1)
    status=$?
    case $status:$set:$said in
    0:*"instruction set $set"*) echo $set ;;
    2:avx*HANKEL_SIMD* | 2:neon:*HANKEL_SIMD*) ;;
    *)
        printf '%s\n' "HANKEL_SIMD=$set $HANKEL --version: status $status" "$said" >&2
        exit 1
        ;;
    esac
done
