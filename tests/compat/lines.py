"""Command lines that a user of a release may have in a script. inputs.py has their files."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    """`norm` is at least what hankel(1)'s bound for the task multiplies, under ACCURACY."""

    script: str
    status: int = 0
    norm: float = 1

    def __str__(self) -> str:
        return self.script


def _lines(text: str, status: int = 0, norm: float = 1) -> list[Line]:
    return [Line(script.strip(), status, norm) for script in text.strip().splitlines()]


# ---- Since e135b6b

TASKS = [
    *_lines("""
        hankel dht c.dat
        hankel dht --order 2.5 --size 1200 --with-grid c.dat
        hankel dht -N 1e2 --scale -0.5 c.dat
        hankel idht c.dat
        hankel idht --order 10 --with-grid small.dat
        hankel schlomilch --with-grid c.dat
        hankel schlomilch --order -3 --shift -0.25 c.dat
        hankel fourier-bessel --order 1 --with-grid c.dat
        hankel fourier-bessel --order -2 --roots 0.5 c.dat
        hankel sum --at at.dat terms.dat
        hankel sum --order -1 --at lin:0:1:11 terms.dat
        hankel sum --order 200 --at log:1e-2:1:11 terms.dat
        hankel qdht --with-grid c.dat
        hankel qdht --radius 2 --order 1 --convention cycles --with-grid c.dat
        hankel qdht --dim 3 --convention angular small.dat
        hankel qdht --resample -N 64 --with-grid gauss.dat
        hankel iqdht -R 3 --with-grid c.dat
        hankel iqdht --dim 3 --convention cycles small.dat
        hankel iqdht --resample -R 8 -N 20 gauss.dat
        hankel transform gauss.dat
        hankel transform log.dat
        hankel transform --rule linear --order 1 --at at.dat gauss.dat
        hankel transform --rule trapezoid --taper 0.8 --at lin:0:5:11 gauss.dat
        hankel grid -N 30 -R 10
        hankel grid -N 30 --order 1 --dim 3 --convention cycles
        hankel roots -N 1000 --order 37.25
    """),
    Line("hankel transform --rule spline --dim 3 --at log:0.1:5:11 log.dat", norm=1.26),
    Line("hankel transform --power 0 --at lin:0:5:11 gauss.dat", norm=1.26),
    Line("hankel transform --convention cycles gauss.dat", norm=6.3),
]

METHODS = _lines("""
    hankel dht --method auto -e 1e-8 c.dat
    hankel dht --method multilevel --epsilon 1e-12 --explain -N 5000 c.dat
    hankel dht --method direct --explain c.dat
    hankel dht --method townsend --explain -N 300 c.dat
    hankel schlomilch --method townsend --partitions 0 --explain -N 300 c.dat
    hankel idht --method multilevel --explain c.dat
    hankel sum --method multilevel --explain --at at.dat terms.dat
    hankel qdht --method direct --explain small.dat
    hankel transform --method multilevel --explain gauss.dat
    hankel dht --check c.dat
    hankel dht --check=all --report r.json small.dat
    hankel idht --check=5 --method direct --report r.json three.dat
    hankel transform --report r.json gauss.dat
    hankel dht -j 1 -q c.dat
    hankel dht --threads 3 --quiet --method direct --explain c.dat
    OMP_NUM_THREADS=3,2 SLURM_CPUS_PER_TASK=5 hankel dht --method direct --explain small.dat
    OMP_NUM_THREADS= SLURM_CPUS_PER_TASK=5 hankel dht --method direct --explain small.dat
    HANKEL_SIMD=plain OMP_STACKSIZE=4M hankel dht c.dat
""")

READING = [
    *_lines("""
        hankel dht < c.dat
        hankel dht - < c.npy
        hankel dht -e 0.1 -e 1e-15 -- row.dat
        hankel dht complex.dat
        hankel dht pairs.dat
        hankel dht complex.npy
        hankel dht fortran.npy
        hankel dht whole.npy
        hankel dht --vectors 4 four.f64
        hankel dht c.f32
        hankel dht c.c128
        hankel dht c.bin
        hankel dht c.raw
        hankel dht --from f64 unnamed
        hankel dht --from csv < named.csv
        hankel dht named.csv -c c,a
        hankel dht --columns 3,1-2 three.dat
        hankel dht --skip-lines 4 small.dat
        hankel dht --delimiter '|' bars.dat
        hankel dht --decimal-comma comma.dat
        hankel dht utf16.txt
    """),
    *(
        Line(f"hankel transform --at lin:0:50:6 samples/{name}")
        for name in ("clean.txt", "exponents.txt", "instrument.txt", "prose.txt", "spreadsheet.csv")
    ),
]

WRITING = _lines("""
    hankel dht three.dat --to text
    hankel dht three.dat --to csv --with-grid
    hankel dht three.dat --to npy --output out.npy
    hankel dht small.dat -o out.npy
    hankel dht complex.dat -o out.npy --with-grid
    hankel dht complex.dat -o out.csv
    hankel dht complex.dat -o out.c128
    hankel dht three.dat -o out.f64
    hankel dht three.dat -o out.f32
    hankel dht three.dat --to f64 > out.f64
    hankel dht small.dat -o small.dat
    hankel transform gauss.dat -o out.npy
    hankel dht small.dat --check --plot out.svg
    hankel dht small.dat --plot out.pdf
""")

BATCHES = [
    *_lines("""
        hankel dht -d out small.dat c.npy named.csv
        hankel dht --output-dir out/deep --to npy small.dat row.dat
        hankel dht -d out --files-from list.txt --report r.json --method direct --explain -j 1
        hankel dht -d out --files-from - --shard 1/2 three.dat < list.txt
        hankel dht -d done --skip-existing small.dat row.dat
    """),
    Line(
        "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=5 "
        "SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=3 "
        "hankel dht -d out --shard slurm --files-from list.txt"
    ),
]

# From the README and hankel(1).
EXAMPLES = [
    Line("hankel dht -e 1e-12 data/in.dat", norm=21),
    Line("echo 1 2 3 | hankel dht | hankel idht"),
    Line("seq 1000 | hankel dht -e 1e-12 --check -o out.npy", norm=500_500),
    Line("hankel transform --at lin:0:20:201 data/aperture.dat"),
    Line("hankel transform --dim 3 data/spectrum.dat --plot xi.png -o xi.npy", norm=12),
    Line("hankel grid -N 64 -R 10 | awk '{print exp(-$1*$1/2)}' | hankel qdht -R 10 --with-grid"),
    Line("printf '0 1\\n1 1\\n' | hankel transform -q --at lin:0:30:301 --plot airy.png"),
]

REFUSALS = [
    *_lines(
        """
        hankel dht absent.dat
        hankel dht empty.dat
        hankel dht ragged.dat -o small.dat
        hankel dht nan.dat
        hankel dht comma.dat
        hankel dht small.dat -o absent/out.dat
        hankel transform negative.dat
        hankel dht -d out small.dat ragged.dat row.dat
        """,
        status=1,
    ),
    *_lines(
        """
        hankel
        hankel no-such-task
        hankel dht --no-such-option c.dat
        hankel dht --shift 1 c.dat
        hankel dht -e 1 c.dat
        hankel dht c.dat small.dat
        hankel dht --method townsend --order 0.5 c.dat
        hankel sum terms.dat
        hankel roots
        HANKEL_SIMD=none hankel dht c.dat
        """,
        status=2,
    ),
]

# ---- Since f05e9bc

ORDERS_AND_DIMENSIONS = [
    *_lines("""
        hankel dht --order 1000.5 --with-grid small.dat
        hankel sum --order 0,2,-3 --at 0,1,2.5 terms.dat
        hankel sum --order 300:900:300 --at lin:0:1:11 terms.dat
        hankel qdht --order -1 --with-grid small.dat
        hankel grid --order 10000 -N 5
        hankel roots --order 4096 -N 5
        hankel transform --rule spline --order 0:3 --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --order -1 --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --order 0,2,4 --phase --at 0,1,2.5 poles.dat
    """),
    *_lines(
        """
        hankel transform --rule spline --dim 1 --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --dim 3 --convention fourier --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --convention inverse-fourier --at 0,1,2.5 gauss.dat
        hankel qdht --convention fourier small.dat
        """,
        norm=20,
    ),
]

TABLES = [
    *_lines("""
        hankel transform --rule auto --tails zero --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --tails 0,zero --at 0,1,2.5 log.dat
        hankel transform --rule spline --tails origin --at 0,1,2.5 centred.dat
        hankel transform --rule spline --subtract 1 --add 0.5 --at 0,1,2.5 level.dat
        hankel transform --rule linear --subtract last --at 0,1,2.5 level.dat
        hankel transform --rule spline --taper lorch --at 0,1,2.5 gauss.dat
        hankel transform --rule spline --output-power 2 --at 0,0.5,1 gauss.dat
        hankel transform --rule spline --estimate --at 0,1,2.5 gauss.dat | cut -d ' ' -f 1,2
    """),
    # A fit and a choice of rule may become better. These tables leave them nothing to decide, so
    # the bound is what the log rule and a fitted exponent may lose to rounding: 1e-12.
    *_lines(
        """
        hankel transform --rule log --tails -1.5 --at log:0.5:5:7 --explain law.dat
        hankel transform --rule log --tails power --at log:0.5:5:7 --explain law.dat
        hankel transform --tails auto --at log:0.5:5:7 law.dat
        hankel transform --rule log --tails origin,zero --at log:0.5:5:7 log.dat
        hankel transform --rule spline --tails -1.5,power --at log:0.5:5:7 law.dat
        """,
        norm=100,
    ),
    # No bound is promised for a deviation. These are about 1e-2, and are held to six digits.
    *_lines(
        """
        hankel transform --rule spline --sigma 3 --at 0,1,2.5 bars-on-gauss.dat
        hankel transform --rule linear --sigma 3 -c 1,2 --header --at 0,1,2.5 bars-on-gauss.dat
        """,
        norm=1e6,
    ),
    # Only the layout of an estimate is promised.
    *_lines(
        """
        hankel transform --estimate --at 0,1,2.5 gauss.dat
        hankel transform --estimate --sigma 3 --header --at 0,1 bars-on-gauss.dat -o out.csv
        hankel transform --estimate --order 0,2,4 --at 0,1,2.5 poles.dat -o out.npy
        """,
        norm=math.inf,
    ),
]

PARTS_AND_NAMES = _lines("""
    hankel dht --block 1 blocks.dat
    hankel dht --block last -c v blocks.dat
    hankel dht --lines 3-9 small.dat
    hankel dht --lines 12- small.dat
    hankel dht footer.dat
    hankel dht braces.dat
    hankel sum --drop-nan --at 0,1 masked.dat
    hankel sum --at 0,1 index.csv
    hankel dht --header --with-grid named.csv
    hankel dht --header complex.dat -o out.csv
    hankel qdht --header --with-grid --names 'k (1/m),=F' small.dat -o out.csv
    hankel grid -N 5 --header
    hankel roots -N 5 --header --names root
    hankel transform --rule spline --order 0,2,4 --header --at 0,1 poles.dat
""")

LATER_REFUSALS = [
    *_lines(
        """
        hankel dht blocks.dat
        hankel dht --block 3 blocks.dat
        hankel sum --at 0,1 masked.dat
        hankel transform --tails power --at 0,1 law.dat
        """,
        status=1,
    ),
    *_lines(
        """
        hankel dht --tails power c.dat
        hankel dht --order 0,1 c.dat
        hankel transform --rule none gauss.dat
        hankel transform --tails zero,origin gauss.dat
        hankel dht small.dat --report small.dat
        """,
        status=2,
    ),
]

# The lines that each release was the first to run.
LINES = {
    "e135b6b": [*TASKS, *METHODS, *READING, *WRITING, *BATCHES, *EXAMPLES, *REFUSALS],
    "f05e9bc": [*ORDERS_AND_DIMENSIONS, *TABLES, *PARTS_AND_NAMES, *LATER_REFUSALS],
}
