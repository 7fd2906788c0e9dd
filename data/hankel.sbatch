#!/bin/bash
# A Slurm job array that transforms a list of files. Each array task takes its share of the list.
#
#   find "$PWD/inputs" -name '*.dat' | sort > files.txt
#   sbatch hankel.sbatch files.txt results dht -e 1e-12
#
# Submit it again to finish a run that was cut short: results that exist are kept. Options given to
# sbatch override those below. `hankel TASK --explain` on the largest file says what --mem must be.
# HANKEL names the program if it is not on the PATH.
#
#SBATCH --job-name=hankel
#SBATCH --array=0-9
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=01:00:00
#SBATCH --output=hankel-%A_%a.log

set -eu

if [ $# -lt 3 ]; then
    echo "usage: sbatch hankel.sbatch LIST FOLDER TASK [OPTIONS]" >&2
    exit 2
fi
list=$1
folder=$2
shift 2

# A count inherited from the login shell would win over the CPUs that Slurm granted.
unset OMP_NUM_THREADS

# With exec, Slurm's signal at the time limit reaches hankel, and its status is the task's.
exec "${HANKEL:-hankel}" "$@" --files-from "$list" -d "$folder" --shard slurm --skip-existing
