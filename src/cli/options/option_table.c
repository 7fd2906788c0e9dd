/* The table of options. */
#include "cli/options/option_table.h"

#include "cli/options/tasks.h"

#include <string.h>

static const char problem[] = "The problem";
static const char tables[] = "Tables";
static const char kernels[] = "Other kernels";
static const char accuracy[] = "Accuracy and method";
static const char input[] = "Input";
static const char output[] = "Output";
static const char batch[] = "Many files";
static const char general[] = "General";

const option_info option_table[OPTION_COUNT] = {
    [OPTION_SIZE] = {"size", "N", 'N', TASKS_SIZED, problem,
                     "transform size; an input is padded with zeros or cut to it"},
    [OPTION_ORDER] = {"order", "V", 0, TASKS_ALL & ~TASKS_ABEL, problem,
                      "the order v, 0 (default) to 10000; transform, sum: 0,2,4  A:B[:STEP]"},
    [OPTION_PHASE] = {"phase", NULL, 0, TASK_TRANSFORM, problem,
                      "multiply order l by i^l; (-i)^l under fourier and cycles"},
    [OPTION_SHIFT] = {"shift", "G", 0, TASK_SCHLOMILCH, problem,
                      "the shift g of schlomilch, above -1 (default 0)"},
    [OPTION_ROOTS] = {"roots", "U", 0, TASK_FOURIER_BESSEL, problem,
                      "the order u of fourier-bessel's roots (default |v|)"},
    [OPTION_AT] = {"at", "SPEC", 0, TASKS_ANY_POINTS | TASKS_QUASI, problem,
                   "output points: 0,1,2.5  lin:A:B:COUNT  log:A:B:COUNT  or a file"},
    [OPTION_AT_UNIT] = {"at-unit", "U", 0, TASKS_ANY_POINTS | TASKS_QUASI, problem,
                        "the unit of --at: deg, arcmin, arcsec or a number"},
    [OPTION_RADIUS] = {"radius", "R", 'R', TASKS_QUASI | TASK_GRID, problem,
                       "the radius R (default 1; qdht --resample: the largest r)"},
    [OPTION_RESAMPLE] = {"resample", NULL, 0, TASKS_QUASI, problem,
                         "spline rows \"x f...\" onto the Bessel grid of -N points"},
    [OPTION_CONVENTION] = {"convention", "C", 0, TASKS_PHYSICAL, problem,
                           "angular (default), cycles, fourier or inverse-fourier"},
    [OPTION_DIM] = {"dim", "D", 0, TASKS_PHYSICAL, problem, "dimensions: 1, or from 2 (default)"},
    [OPTION_SCALE] = {"scale", "X", 0, TASKS_READING, problem, "multiply the result by X"},
    [OPTION_DERIVATIVE] = {"derivative", "N", 0, TASK_TRANSFORM | TASKS_QUASI, problem,
                           "the result's first or second derivative"},
    [OPTION_BOUNDARY] = {"boundary", "B", 0, TASKS_QUASI | TASKS_LISTING, problem,
                         "dirichlet (default), or neumann: no slope at the wall"},
    [OPTION_WEIGHTS] = {"weights", NULL, 0, TASK_GRID, problem,
                        "add the weights of integration in r and in k"},
    [OPTION_RESOLUTION] = {"resolution", "W", 0, TASKS_ABEL, problem,
                           "blur by a Gaussian of standard deviation W, for noisy data"},

    [OPTION_TAILS] = {"tails", "LOW[,HIGH]", 0, TASKS_TABLE, tables,
                      "f outside the table: zero, power, origin, auto, none or exponent"},
    [OPTION_RANGE] = {"range", "A:B", 0, TASK_TRANSFORM, tables,
                      "integrate from A to B only; either may be left out"},
    [OPTION_RULE] = {"rule", "RULE", 0, TASK_TRANSFORM, tables,
                     "auto (default), spline, log, linear or trapezoid"},
    [OPTION_SUBTRACT] = {"subtract", "C|last", 0, TASKS_TABLE, tables,
                         "take a constant, or its last value, from f"},
    [OPTION_TAPER] = {"taper", "X|lorch", 0, TASK_TRANSFORM, tables,
                      "take f to zero over the last fraction X, or by Lorch's window"},
    [OPTION_POWER] = {"power", "P", 0, TASK_TRANSFORM, tables, "r^P in place of r^(D-1)"},
    [OPTION_OUTPUT_POWER] = {"output-power", "Q", 0, TASK_TRANSFORM, tables,
                             "multiply the result by k^Q"},
    [OPTION_ADD] = {"add", "C", 0, TASK_TRANSFORM, tables, "add C to the result, last of all"},
    [OPTION_SIGMA] = {"sigma", "LIST", 0, TASKS_TABLE, tables,
                      "the columns of error bars; each result is followed by its own"},
    [OPTION_ESTIMATE] = {"estimate", NULL, 0, TASKS_TABLE, tables,
                         "follow each result by its error from spacing and ends"},
    [OPTION_RTOL] = {"rtol", "R", 0, TASK_TRANSFORM, tables,
                     "a note wherever that error may pass A + R times the result"},
    [OPTION_ATOL] = {"atol", "A", 0, TASK_TRANSFORM, tables,
                     "(without either: 0.03% of the result's peak)"},

    [OPTION_KERNEL] = {"kernel", "NAME", 0, TASK_TRANSFORM, kernels,
                       "tophat, gaussian, either with -squared, or one-minus"},
    [OPTION_BINS] = {"bins", NULL, 0, TASK_TRANSFORM, kernels,
                     "--at lists edges; give the result's mean between them"},
    [OPTION_TIMES] = {"times", "N", 0, TASK_TRANSFORM, kernels,
                      "multiply f by a second Bessel function, of order N, at b r"},
    [OPTION_TIMES_AT] = {"times-at", "SPEC", 0, TASK_TRANSFORM, kernels,
                         "the points b, with a result column for each"},
    [OPTION_TIMES_RATIO] = {"times-ratio", "X", 0, TASK_TRANSFORM, kernels,
                            "b = X k instead (default 1)"},

    [OPTION_EPSILON] = {"epsilon", "E", 'e', TASKS_READING, accuracy,
                        "working accuracy, from 1e-15 (default) to 1e-1"},
    [OPTION_METHOD] = {"method", "M", 0, TASKS_READING, accuracy,
                       "auto (default), multilevel, townsend or direct"},
    [OPTION_PARTITIONS] = {"partitions", "P", 0, TASKS_READING, accuracy,
                           "townsend's P; 0 is the O(N^1.5) scheme"},
    [OPTION_EXPLAIN] = {"explain", NULL, 0, TASKS_READING, accuracy,
                        "show the method, its parameters and the memory needed"},
    [OPTION_CHECK] = {"check", "[=ROWS|all]", 0, TASKS_READING, accuracy,
                      "compare ROWS rows (default 32) with direct summation"},
    [OPTION_REPORT] = {"report", "FILE", 0, TASKS_READING, accuracy,
                       "write that comparison as JSON"},

    [OPTION_FROM] = {"from", "F", 0, TASKS_READING, input,
                     "text, csv, npy, f64, f32 or c128 (default: by extension)"},
    [OPTION_VECTORS] = {"vectors", "M", 0, TASKS_READING, input,
                        "a raw file holds M vectors, one after another"},
    [OPTION_COLUMNS] = {"columns", "LIST", 'c', TASKS_READING, input,
                        "which columns, by number or name: 2  1,3-5  q,I"},
    [OPTION_BLOCK] = {"block", "K|last", 0, TASKS_READING, input,
                      "one table of a file that holds several, from 1"},
    [OPTION_LINES] = {"lines", "A-B", 0, TASKS_READING, input,
                      "only these lines, from 1; A- runs to the end"},
    [OPTION_SKIP_LINES] = {"skip-lines", "K", 0, TASKS_READING, input, "skip the first K lines"},
    [OPTION_DROP_NAN] = {"drop-nan", NULL, 0, TASKS_ANY_POINTS | TASKS_QUASI, input,
                         "leave out rows \"x f...\" with a NaN or an empty cell"},
    [OPTION_DELIMITER] = {"delimiter", "C", 0, TASKS_READING, input,
                          "what separates cells: a character, tab or space"},
    [OPTION_DECIMAL_COMMA] = {"decimal-comma", NULL, 0, TASKS_READING, input, "1,5 means 1.5"},
    [OPTION_READ_PAIRS] = {"read-pairs", NULL, 0, TASKS_READING, input,
                           "each value is two columns: its real and imaginary parts"},

    [OPTION_OUTPUT] = {"output", "FILE", 'o', TASKS_ALL, output,
                       "write the result to FILE, whole or not at all"},
    [OPTION_TO] = {"to", "F", 0, TASKS_ALL, output,
                   "text, csv, npy, f64, f32 or c128 (default: by extension)"},
    [OPTION_WITH_GRID] = {"with-grid", NULL, 0, TASKS_READING, output,
                          "start each row with its coordinate"},
    [OPTION_WRITE_PAIRS] = {"write-pairs", NULL, 0, TASKS_READING, output,
                            "write each value as two columns: its real and imaginary parts"},
    [OPTION_HEADER] = {"header", NULL, 0, TASKS_ALL, output,
                       "start text and csv with the columns' names"},
    [OPTION_NAMES] = {"names", "X,Y...", 0, TASKS_ALL, output,
                      "the result's coordinate and columns, for --header and --plot"},
    [OPTION_PLOT] = {"plot", "FILE", 0, TASKS_READING, output,
                     "draw input and result as .png, .svg or .pdf (needs gnuplot)"},

    [OPTION_OUTPUT_DIR] = {"output-dir", "DIR", 'd', TASKS_READING, batch,
                           "write each result to DIR under its input's name"},
    [OPTION_FILES_FROM] = {"files-from", "LIST", 0, TASKS_READING, batch,
                           "take input names from LIST, one a line"},
    [OPTION_SHARD] = {"shard", "I/COUNT", 0, TASKS_READING, batch,
                      "do share I (from 0); \"slurm\": this array task's share"},
    [OPTION_SKIP_EXISTING] = {"skip-existing", NULL, 0, TASKS_READING, batch,
                              "resume: leave out inputs whose result is there"},

    [OPTION_THREADS] = {"threads", "T", 'j', TASKS_ALL, general,
                        "default: OMP_NUM_THREADS, SLURM_CPUS_PER_TASK or usable CPUs"},
    [OPTION_QUIET] = {"quiet", NULL, 'q', TASKS_ALL, general, "no notes or progress"},
    [OPTION_HELP] = {"help", NULL, 'h', TASKS_ALL, general, "show this help"},
    [OPTION_VERSION] = {"version", NULL, 0, TASKS_ALL, general,
                        "show versions and the vector instruction set"},
};

/* The options that each release added, oldest release first. A space follows each name. A new
 * option needs no entry until it is released. */
static const char *const released[] = {
    ("size order shift roots at radius resample convention dim rule power taper scale epsilon "
     "method partitions explain check report from vectors columns skip-lines delimiter "
     "decimal-comma output to with-grid plot output-dir files-from shard skip-existing threads "
     "quiet help version "),
    "phase tails subtract output-power add sigma estimate block lines drop-nan header names "};

size_t option_once_abbreviated(const char *start, size_t length)
{
    const char *found = NULL;
    for (size_t i = 0; !found && i < sizeof released / sizeof released[0]; i++)
        for (const char *name = released[i]; *name; name = strchr(name, ' ') + 1)
            if (strncmp(name, start, length) == 0 && length <= strcspn(name, " "))
                found = found ? "" : name; /* of two, neither */
    for (size_t id = 0; found && id < OPTION_COUNT; id++) {
        const char *name = option_table[id].name;
        if (strncmp(found, name, strlen(name)) == 0 && found[strlen(name)] == ' ')
            return id;
    }
    return OPTION_COUNT;
}
