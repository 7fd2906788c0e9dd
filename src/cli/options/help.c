/* Prints the help from the tables of tasks and options. */
#include "cli/options/command_line.h"

#include "cli/options/option_table.h"
#include "hankel.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Where the formulas and the help of the options start: past the longest name of each. */
enum { FORMULA_COLUMN = 18, OPTION_HELP_COLUMN = 27 };

static const char symbols[] =
    "Indices run from 1 to N, v is --order, j_n is the nth positive root of J_v, and S = j_{N+1}.";

static const char guide[] =
    "Usage: hankel TASK [OPTIONS] [FILE...]\n\n"
    "Fast Hankel transforms. Which task do I need?\n"
    "  transform       I have a table of rows \"r f\", and want its transform F(k). Add --dim 3\n"
    "                  for a spherical function, such as g(r), I(q) or P(k)\n"
    "  qdht, iqdht     I can compute f at any r, and go there and back, as in beam propagation.\n"
    "                  'hankel grid' lists the r\n"
    "  abel, iabel     I have a round profile and want its projection, or the reverse\n"
    "  dht, idht       I have a vector of coefficients, and want the discrete transform\n"
    "  sum             I want a Bessel sum at any points; see also schlomilch, fourier-bessel\n";

static void print_formula(const task_info *task)
{
    printf("  %-*s", FORMULA_COLUMN - 2, task->name);
    for (const char *letter = task->formula; *letter; letter++) {
        putchar(*letter);
        if (*letter == '\n')
            printf("%*s", FORMULA_COLUMN, "");
    }
    putchar('\n');
}

static void print_option(const option_info *option)
{
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s", option->name);
    if (option->argument)
        width += printf("%s%s", option_value_is_optional(option) ? "" : " ", option->argument);
    printf("%*s%s\n", OPTION_HELP_COLUMN - width, "", option->help);
}

static void print_options(int tasks)
{
    const char *group = NULL;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        const option_info *option = &option_table[i];
        if (!(option->tasks & tasks))
            continue;
        if (option->group != group)
            printf("\n%s:\n", option->group);
        group = option->group;
        print_option(option);
    }
}

static void print_overview(void)
{
    printf("%s\nEach column of FILE, or of standard input, is one vector.\n%s\n\nTasks:\n", guide,
           symbols);
    for (size_t i = 0; i < task_count; i++)
        print_formula(&task_table[i]);
    printf("\nExamples ('hankel TASK --help' has one for each task):\n"
           "  echo 1 2 3 | hankel dht\n"
           "  hankel dht -e 1e-12 --check in.dat -o out.npy\n"
           "  hankel transform --dim 3 --at log:1:200:400 spectrum.dat --plot xi.png\n"
           "  hankel qdht -R 10 -d results beams/*.npy\n");
    print_options(TASKS_ALL);
}

static void print_task(const task_info *task)
{
    printf("Usage: hankel %s %s\n\n", task->name,
           task->bit & TASKS_LISTING ? "-N N [OPTIONS]" : "[OPTIONS] [FILE...]");
    print_formula(task);
    if (!(task->bit & TASKS_ABEL))
        printf("\n%s", task->bit & TASKS_ANY_POINTS ? "v is --order." : symbols);
    printf("\n%s\n\nExample:\n  %s\n", task->details, task->example);
    print_options(task->bit);
}

static exit_status finish_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return STATUS_DONE;
    if (errno == EPIPE)
        return STATUS_FAILED;
    return FAILURE("standard output: cannot write: %s", strerror(errno));
}

exit_status help_print(const task_info *task)
{
    if (task)
        print_task(task);
    else
        print_overview();
    printf(
        "\nExit status: 0 done, 1 bad input or failed I/O, 2 wrong usage, 3 error bound broken.\n"
        "'man hankel' is the full reference.\n");
    return finish_output();
}

exit_status help_ask_for_task(void)
{
    message("no task given");
    fprintf(stderr, "%s\n'hankel TASK --help' has a task's formula, an example and its options.\n",
            guide);
    return STATUS_USAGE;
}

exit_status help_check_instruction_set(void)
{
    if (hankel_instruction_set())
        return STATUS_DONE;
    const char *forced = getenv("HANKEL_SIMD");
    message("HANKEL_SIMD is '%s', which is no instruction set that this processor and build can "
            "run. Unset it, or choose among avx512, avx2, neon and plain",
            forced ? forced : "");
    return STATUS_USAGE;
}

exit_status help_print_version(void)
{
    const exit_status status = help_check_instruction_set();
    if (status != STATUS_DONE)
        return status;
    printf("hankel %s\nFFTW %s\nGSL %s\ninstruction set %s\n", hankel_version(),
           hankel_fftw_version(), hankel_gsl_version(), hankel_instruction_set());
    return finish_output();
}
