# Draws docs/cusp.svg from a summary of a cusp form; see docs/cusp.md for the command.
set encoding utf8
set terminal svg size 760,420 font "sans-serif,13" background "white"
figure(name) = system(sprintf("awk '$1 == \"%s\" {print $4}' '%s'", name, ARG1)) + 0.0
count = figure("positive") + figure("negative")
alpha = figure("alpha")
scale = figure("gamma")
fitted(b) = alpha * exp(-(b * b)**alpha / scale) / (scale**(0.5 / alpha) * gamma(0.5 / alpha))
set title sprintf("%d normalised coefficients of a cusp form", count)
set xlabel "b(n)"
set ylabel "density"
set xrange [-4 * sqrt(figure("mean_square")):4 * sqrt(figure("mean_square"))]
set xtics nomirror
set ytics nomirror
set border 3
set samples 401
set key below reverse Left samplen 2
plot sprintf("< grep ^bin '%s'", ARG1) using (($2 + $3) / 2):($4 / count / ($3 - $2)):($3 - $2) \
         with boxes fillstyle solid noborder linecolor "#8fb4d9" title "observed", \
     fitted(x) linewidth 1.5 linecolor "#b2361f" title sprintf("fitted, with α = %.3f", alpha)
