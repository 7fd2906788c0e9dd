/* timed OUTPUT PROGRAM [ARGUMENT...]: runs the program with its standard output in a file, and
 * prints its seconds and peak bytes. A child of Python would count Python's memory as its own. */
#include "bench/clock.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    const int output = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0644);
    const double start = clock_seconds();
    const pid_t child = output < 0 ? -1 : fork();
    if (child == 0) {
        dup2(output, STDOUT_FILENO);
        execv(argv[2], argv + 2);
        perror(argv[2]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        perror("timed");
        return 1;
    }
    printf("%.9f %.0f\n", clock_seconds() - start, 1024.0 * (double)usage.ru_maxrss);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
