# Draws docs/lambda.svg from a summary of λ_3; see docs/internals/padic.md for the command.
set encoding utf8
set terminal svg size 760,420 font "sans-serif,13" background "white"
stats ARG1 using 2 nooutput
set title sprintf("λ₃ of the %d imaginary quadratic fields with |D| ≤ 10⁷", STATS_sum)
set xlabel "λ"
set ylabel "part of all fields"
set logscale y
set format y "10^{%L}"
set xrange [-0.7:STATS_records - 0.3]
set yrange [1e-7:1]
set xtics 1 nomirror scale 0
set ytics nomirror
unset mytics
set border 3
set grid ytics linetype 1 linecolor "#e0e0e0"
set key below reverse Left samplen 2
set boxwidth 0.7
plot ARG1 using 1:3 with boxes fillstyle solid noborder linecolor "#8fb4d9" title "observed", \
     ARG1 using 1:4 with linespoints pointtype 7 pointsize 0.6 linewidth 1.5 linecolor "#b2361f" \
         title "predicted by Ellenberg, Jain and Venkatesh"
