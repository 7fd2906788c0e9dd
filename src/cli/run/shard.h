/* Which share of a batch this process takes. */
#ifndef HANKEL_CLI_RUN_SHARD_H
#define HANKEL_CLI_RUN_SHARD_H

#include <stdbool.h>
#include <stddef.h>

/* Input i, from 0, belongs to the shard whose index is i modulo count. */
typedef struct {
    size_t index, count;
} shard;

/* Reads "I/COUNT" or "slurm". False once it has said what is wrong. */
bool shard_parse(const char *text, shard *share);

#endif
