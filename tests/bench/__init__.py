"""The benchmark: `make bench`."""

import os

# Programs run in the user's environment. Peers run in this process, on one thread: their
# libraries read these variables as they load.
USER_ENVIRONMENT = dict(os.environ)
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")
