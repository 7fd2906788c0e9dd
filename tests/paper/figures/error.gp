# $errors0 to $errors2: one for each of `tasks`. For each of `epsilons` they have two indices, unit
# vectors and Gaussian ones, and one of `bounds`, whose floor is `least`.
set multiplot layout 1,3 margins 0.085,0.985,0.2,0.86 spacing 0.015 \
    title "Error of the townsend method at order 0"
set xlabel "N"
set ylabel "largest error / Σ|c_n|"
set logscale xy
set format xy "10^{%T}"
set xrange [12:2.2e4]
set yrange [1e-19:1e-1]
set ytics 1e-18,1e3
unset mytics
bound(i) = real(word(bounds, i + 1))
do for [panel=0:2] {
    data = sprintf("$errors%d", panel)
    set title word(tasks, panel + 1) offset 0,-0.6
    if (panel == 0) {
        set key at screen 0.5,0.02 center bottom vertical maxrows 1
    } else {
        unset key
        unset ylabel
        set format y ""
    }
    do for [i=0:2] {
        set label i + 1 "ε = ".word(epsilons, i + 1) at first 15, bound(i) offset 0,0.6 \
            textcolor linetype i + 3
    }
    plot for [i=0:2] bound(i) linetype i + 3 dashtype 2 notitle, \
        for [i=0:2] data index 2 * i using 1:2 with linespoints linetype i + 3 pointtype 7 notitle, \
        for [i=0:2] data index 2 * i + 1 using 1:2 with linespoints linetype i + 3 linewidth 1 \
            pointtype 6 notitle, \
        keyentry with lines linetype 1 dashtype 2 title sprintf("bound: max(ε, %g)", least), \
        keyentry with linespoints linetype 1 pointtype 7 title "unit vectors", \
        keyentry with linespoints linetype 1 linewidth 1 pointtype 6 title "Gaussian vector"
}
unset multiplot
