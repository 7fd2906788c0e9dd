# $expanded and $direct: first and last column, first and last row. The hyperbola is k n = product.
set multiplot layout 1,2 margins 0.12,0.97,0.2,0.86 spacing 0.13 \
    title sprintf("The matrix J₀(π k n / N) at N = %d and ε = 1e-15, as it is partitioned", N)
set xlabel "column n"
set ylabel "row k"
set xrange [0.5:N + 0.5]
set yrange [N + 0.5:0.5]
set tics out nomirror
set samples 600
unset grid
set key at screen 0.5,0.02 center bottom vertical maxrows 1
do for [panel=0:1] {
    set title word("linear logarithmic", panel + 1)." axes" offset 0,-0.6
    if (panel == 1) {
        set logscale xy
        unset key
    }
    plot $direct using 1:3:($1 - 0.5):($2 + 0.5):($3 - 0.5):($4 + 0.5) with boxxyerror \
            fillstyle solid linecolor rgb "#f3cf85" title "summed directly", \
        $expanded using 1:3:($1 - 0.5):($2 + 0.5):($3 - 0.5):($4 + 0.5) with boxxyerror \
            fillstyle solid 0.25 border linecolor rgb "#0072b2" linecolor rgb "#0072b2" \
            title "expanded, by FFT", \
        product / x linecolor "black" linewidth 1.5 title "π k n / N = s"
}
unset multiplot
