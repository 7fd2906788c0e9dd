# What all figures share. The colours stay apart for colour-blind readers.
set grid linetype 1 linewidth 0.5 linecolor rgb "#dddddd"
set linetype 1 linecolor rgb "#555555" linewidth 2 pointtype 6
set linetype 2 linecolor rgb "#009e73" linewidth 2 pointtype 12
set linetype 3 linecolor rgb "#0072b2" linewidth 2 pointtype 7
set linetype 4 linecolor rgb "#d55e00" linewidth 2 pointtype 5
set linetype 5 linecolor rgb "#cc79a7" linewidth 2 pointtype 9
set linetype 6 linecolor rgb "#e69f00" linewidth 2 pointtype 11
set pointsize 0.7
set key Left reverse
