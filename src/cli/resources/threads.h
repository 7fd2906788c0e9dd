/* How many threads to run, and what they cost in address space. */
#ifndef HANKEL_CLI_RESOURCES_THREADS_H
#define HANKEL_CLI_RESOURCES_THREADS_H

/* `requested`, or with 0 the default; fewer if their stacks would crowd a limited address space.
 * The result of a transform does not depend on it. Call once, before any thread starts. */
int threads_choose(int requested);

/* The address space that a team of `threads` adds to the process. */
double threads_stack_bytes(int threads);

#endif
