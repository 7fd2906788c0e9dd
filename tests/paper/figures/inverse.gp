# $errors: one index for each way back.
set title "Recovering a Gaussian vector c from its DHT of order 0 (townsend, ε = 1e-15)"
set xlabel "N (a missing point is an error of zero)"
set ylabel "largest error in an entry of c"
set logscale xy
set format xy "10^{%T}"
set xrange [0.7:2e5]
set yrange [1e-17:1e-3]
set ytics 1e-16,100
unset mytics
set key top right opaque
plot for [i=0:*] $errors index i using 1:2 with linespoints linetype i + 3 title columnheader(1)
