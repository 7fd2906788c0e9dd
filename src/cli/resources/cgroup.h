/* The memory limit that Linux control groups put on this process. */
#ifndef HANKEL_CLI_RESOURCES_CGROUP_H
#define HANKEL_CLI_RESOURCES_CGROUP_H

/* In bytes: the least over its group and that group's ancestors, in cgroup v1 and v2. Infinite if
 * there is none. Slurm sets its limit on the job, two levels above the task's own group. */
double cgroup_memory_limit(void);

#endif
