"""Writes data/in.dat: python3 tests/cli/example_input.py > data/in.dat"""

import mpmath
from scipy.special import jn_zeros

SIZE = 2000
CORE = 0.5
# Long enough for the last term to be exp(-39) of the first, so that the series has converged.
TIME = 1e-6

HEADER = f"""\
# Heat in a long cylinder of radius 1 and diffusivity 1 whose wall is held at 0. The core
# r < a = {CORE} starts at temperature 1 and the rest at 0. These are the first {SIZE} coefficients
#     c_n = 2 a J_1(j_n a) exp(-j_n^2 t) / (j_n J_1(j_n)^2),   J_0(j_n) = 0,
# of the temperature sum_n c_n J_0(j_n r) at time t = {TIME}. `hankel dht --with-grid` gives r and
# that temperature: a step from 1 to 0 at r = a, smoothed over a width of 2 sqrt(t)."""


def coefficient(rough_root: float) -> float:
    guess = mpmath.mpf(rough_root)
    root = guess + mpmath.besselj(0, guess) / mpmath.besselj(1, guess)
    step = 2 * CORE * mpmath.besselj(1, root * CORE) / (root * mpmath.besselj(1, root) ** 2)
    return float(step * mpmath.exp(-(root**2) * TIME))


def main() -> None:
    mpmath.mp.dps = 30
    print(HEADER)
    for root in jn_zeros(0, SIZE):
        print(repr(coefficient(root)))


if __name__ == "__main__":
    main()
