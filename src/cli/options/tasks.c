/* The table of tasks. */
#include "cli/options/tasks.h"

#include <string.h>

const task_info task_table[] = {
    {"dht",
     TASK_DHT,
     "f_k = sum_n c_n J_v(j_k j_n / S)",
     "The discrete Hankel transform of each column c, with no scale factor. For the integral of\n"
     "a sampled function see qdht and transform. --with-grid adds j_k / S.",
     "echo 1 2 3 | hankel dht",
     {"n", "c_n"},
     {"j_k / S", "f_k"}},
    {"idht",
     TASK_IDHT,
     "the c whose dht is f: f_k = sum_n c_n J_v(j_k j_n / S)",
     "The true inverse of dht, at small N too. --with-grid adds j_n.",
     "echo 1 2 3 | hankel dht | hankel idht",
     {"k", "f_k"},
     {"j_n", "c_n"}},
    {"schlomilch",
     TASK_SCHLOMILCH,
     "f_k = sum_n c_n J_v((n + g) pi k / N), where g is --shift",
     "A Schloemilch series on the points k / N, which --with-grid adds. The order may also be a\n"
     "negative integer.",
     "echo 1 2 3 | hankel schlomilch --shift -0.25",
     {"n", "c_n"},
     {"k / N", "f_k"}},
    {"fourier-bessel",
     TASK_FOURIER_BESSEL,
     "f_k = sum_n c_n J_v(j_{u,n} k / N), where j_{u,n} is the nth\n"
     "root of J_u and u is --roots",
     "A Fourier-Bessel series on the points k / N, which --with-grid adds. The order may also be\n"
     "a negative integer.",
     "echo 1 2 3 | hankel fourier-bessel --order 1 --roots 0",
     {"n", "c_n"},
     {"k / N", "f_k"}},
    {"sum",
     TASK_SUM,
     "f(r) = sum_n c_n J_v(w_n r) at each r of --at, from rows \"w c...\"",
     "A Bessel sum with any points >= 0 on both sides: unsorted, repeated or zero. Output rows\n"
     "are \"r f...\", in the order of --at. The order may also be a negative integer, or a\n"
     "list: one column of c serves every order, and as many columns as orders pair off.",
     "printf '1 1\\n2.5 -1\\n' | hankel sum --at lin:0:10:6",
     {"w", "c"},
     {"r", "f(r)"}},
    {"qdht",
     TASK_QDHT,
     "F_m = (2 R^2 / S^2) sum_n f_n J_v(j_m j_n / S) / J_{v+1}(j_n)^2,\n"
     "about integral f(r) J_v(k r) r dr; r_n = j_n R / S, k_m = j_m / R",
     "The quasi-discrete transform, as GSL and Hankel.jl define it. The input is f at the points\n"
     "r_n that `hankel grid` lists or, with --resample, rows \"r f...\" on any grid. --with-grid\n"
     "adds k_m. In D dimensions, F = k^(1-D/2) qdht(r^(D/2-1) f) at the order v + D/2 - 1.\n"
     "--convention cycles (pyhank) gives k / 2 pi for k, and (2 pi)^(D/2) F for F.\n"
     "--at gives the series through these F at any k up to S / R, and --derivative its slope.",
     "hankel grid -N 64 -R 10 | awk '{print exp(-$1*$1/2)}' | hankel qdht -R 10 --with-grid",
     {"r", "f(r)"},
     {"k", "F(k)"}},
    {"iqdht",
     TASK_IQDHT,
     "f_n = (2 / R^2) sum_m F_m J_v(j_m j_n / S) / J_{v+1}(j_m)^2,\n"
     "refined until it is the f whose qdht is F",
     "The true inverse of qdht with the same options. The input is F at k_m = j_m / R or, with\n"
     "--resample and -R, rows \"k F...\" on any grid. --with-grid adds r_n = j_n R / S.\n"
     "--at gives the series through these f at any r up to R, and --derivative its slope.",
     "echo 1 2 3 | hankel qdht -R 5 | hankel iqdht -R 5",
     {"k", "F(k)"},
     {"r", "f(r)"}},
    {"transform",
     TASK_TRANSFORM,
     "F(k) = integral f(r) J_v(k r) r dr at each k of --at, from rows\n"
     "\"r f...\" of any spacing",
     "Output rows are \"k F...\". The integral runs over the table's range or, with --tails,\n"
     "from 0 to infinity; a note says when that matters. In D dimensions,\n"
     "F(k) = integral f(r) (k r)^(1-D/2) J_{v+D/2-1}(k r) r^(D-1) dr, which is its own inverse.\n"
     "--convention fourier multiplies it by (2 pi)^(D/2), as the Fourier transform does, and\n"
     "inverse-fourier divides. cycles (pyhank) is fourier with k / 2 pi for k.\n"
     "Without --at there are as many points as rows: evenly from 0 to pi over the mean spacing\n"
     "or, for a logarithmic table, logarithmically from 1 / r_max to 1 / r_min.",
     "seq 0 0.05 10 | awk '{print $1, exp(-$1*$1/2)}' | hankel transform --at lin:0:3:4",
     {"r", "f(r)"},
     {"k", "F(k)"}},
    {"abel",
     TASK_ABEL,
     "P(y) = 2 integral from y up of f(r) r dr / sqrt(r^2 - y^2), from\n"
     "rows \"r f...\" of any spacing",
     "The projection of a round profile along the line of sight. Output rows are \"y P...\", at\n"
     "the table's own points unless --at gives others. Without --tails, f is even in r, and zero\n"
     "beyond the last row; a note says when that matters.",
     "seq 0 0.1 6 | awk '{print $1, exp(-$1*$1)}' | hankel abel --at 0,1,2",
     {"r", "f(r)"},
     {"y", "P(y)"}},
    {"iabel",
     TASK_IABEL,
     "the f whose abel is P, from rows \"y P...\" of any spacing",
     "Output rows are \"r f...\", at the table's own points unless --at gives others. Without\n"
     "--tails, P is even in y, and zero beyond the last row; a note says when that matters.\n"
     "The inverse magnifies noise, most of all near r = 0: --resolution trades it for a blur.",
     "seq 0 0.1 6 | awk '{print $1, exp(-$1*$1)}' | hankel iabel --at 0,1,2",
     {"y", "P(y)"},
     {"r", "f(r)"}},
    {"grid",
     TASK_GRID,
     "N rows \"r_n k_n\" of qdht: r_n = j_n R / S, k_n = j_n / R",
     "The points at which qdht wants f and gives F. In D dimensions the roots are those of the\n"
     "order v + D/2 - 1. --convention cycles lists k_n / 2 pi. --weights adds w_r and w_k: the\n"
     "sum of w_r f^2 is the integral of f^2 r^(D-1), and likewise in k. With --boundary neumann,\n"
     "k_n R and S are roots of the modes' slope.",
     "hankel grid -N 5 -R 10",
     {NULL, NULL},
     {"r", "k"}},
    {"roots",
     TASK_ROOTS,
     "j_1 ... j_N",
     "The first N positive roots of J_v. With --boundary neumann, those of its slope, with 0\n"
     "first at order 0.",
     "hankel roots -N 5 --order 1",
     {NULL, NULL},
     {"n", "j_n"}},
};

const size_t task_count = sizeof task_table / sizeof task_table[0];

const task_info *task_named(const char *name)
{
    for (size_t i = 0; i < task_count; i++)
        if (strcmp(task_table[i].name, name) == 0)
            return &task_table[i];
    return NULL;
}
