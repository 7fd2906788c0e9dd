# Time against N. sweep.py puts $times before this: one block a contender, in the order of peers.py.
set terminal svg size 880,500 font "sans-serif,14" background "white"
set title "Discrete Hankel transform of order 0, full accuracy, one thread"
set xlabel "N\n{/*0.8 hankel and GSL: the whole process.  pyhank and FINUFFT: the calls alone.}"
set ylabel "time"
set logscale xy
set xtics ("100" 1e2, "1,000" 1e3, "10,000" 1e4, "100,000" 1e5, "1,000,000" 1e6)
set ytics ("0.1 ms" 1e-4, "1 ms" 1e-3, "10 ms" 1e-2, "0.1 s" 0.1, "1 s" 1, "10 s" 10, "100 s" 100)
set xrange [40:7e6]
set grid linecolor rgb "#cccccc"
set key outside right top Left reverse samplen 2
set linetype 1 linecolor rgb "#0072b2" linewidth 3.5 pointtype 7
set linetype 2 linecolor rgb "#56b4e9" linewidth 1.5 pointtype 9
set linetype 3 linecolor rgb "#009e73" linewidth 1.5 pointtype 11
set linetype 4 linecolor rgb "#d55e00" linewidth 1.5 pointtype 5
set linetype 5 linecolor rgb "#cc79a7" linewidth 1.5 pointtype 13
set linetype 6 linecolor rgb "#555555" linewidth 1.5 pointtype 6 dashtype 2
set pointsize 0.7
plot for [i=0:*] $times index i using 1:2 with linespoints title columnheader(1) noenhanced
