# $times: one index for each epsilon. $chosen: the paper's M on each of them.
set title "Schlömilch sum of order 0 at N = ".N.": time against the length of Hankel's expansion"
set xlabel "M (the expansion has 2M terms)"
set ylabel "time to plan and transform, one thread (ms)"
set logscale y
set ytics (0.2, 0.5, 1, 2, 5, 10, 20, 50, 100)
set autoscale yfix
set offsets 0, 0, graph 0.05, graph 0.05
set xrange [0.5:20.5]
set xtics 1
set key top right opaque
plot for [i=0:*] $times index i using 1:(1e3 * $2) with linespoints linetype i + 3 \
        title columnheader(1), \
    $chosen using 1:(1e3 * $2) with points linecolor "black" linewidth 1.5 pointtype 6 pointsize 2 \
        title "the paper's choice of M"
