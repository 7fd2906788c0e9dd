# $times: one index for each method.
set title task." of order 0, at ε = 1e-15 unless stated"
set xlabel "N"
set ylabel "time to plan and transform, one thread"
set logscale xy
set format x "10^{%T}"
set ytics ("1 µs" 1e-6, "10 µs" 1e-5, "0.1 ms" 1e-4, "1 ms" 1e-3, "10 ms" 1e-2, "0.1 s" 0.1, \
    "1 s" 1, "10 s" 10, "100 s" 100)
set xrange [25:1.4e6]
set key top left
plot for [i=0:*] $times index i using 1:2 with linespoints title columnheader(1)
