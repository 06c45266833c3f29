package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// threads times one thread beside two. Two separate processes at once, a thread each, show the most
// that the machine's two cores give just then.
func (b *bench) threads() {
	header("query", "1 thread", "2 threads", "ratio", "the machine's limit")
	b.provide(2, 21, 100, 1000)
	for _, line := range []string{"10^15+1 2", "-10^14-3 21", "10^13+1 100", "10^9+1 1000", "1001 12800"} {
		one, two := b.queryJob(runLimit, "%s --threads 1", line), b.queryJob(runLimit, "%s --threads 2", line)
		pair := func() run {
			other := exec.Command("bin/query", append(strings.Fields(line), "--threads", "1", "--db", b.db)...)
			check(other.Start())
			defer func() { check(other.Wait()) }()
			return one()
		}
		runs := mediansOf(11, one, two, pair)
		agree(line, runs...)
		row("`"+line+"`", runs[0].time(), runs[1].time(), runs[0].over(runs[1]), ratio(2*runs[0].seconds/runs[2].seconds, false))
	}
}

// start times the smallest query, and a run that only starts and prints a line.
func (b *bench) start() {
	b.provide(2)
	check(os.Setenv("QUADL_DB", b.db))
	lines := []string{"--version", "5 2", "5 2 --db " + b.db}
	var jobs []func() run
	for _, line := range lines {
		jobs = append(jobs, func() run { return b.execute(runLimit, "", "bin/query", strings.Fields(line)...) })
	}
	header("command", "time")
	runs := mediansOf(101, append(jobs, func() run { return b.gp("print(lfun(5,-1))") })...)
	for i, line := range lines {
		row("`query "+line+"`", runs[i].time())
	}
	row("`lfun(5,-1)` in PARI", runs[len(lines)].time())
}

// memory is the peak resident size of a query. GNU time measures it, because a child of this
// process would be charged with this one's own peak.
func (b *bench) memory(line string) string {
	report := filepath.Join(b.scratch, "memory")
	if exec.Command("env", append([]string{"QUADL_DB=" + b.db, "time", "-f", "%M", "-o", report, "bin/query"}, strings.Fields(line)...)...).Run() != nil {
		return "(install GNU time to measure memory)"
	}
	text, err := os.ReadFile(report)
	check(err)
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	check(err)
	return rounded(kibibytes*1024/1e6) + " MB"
}

// growth times k = 2 and k = 20 as D grows, for D ≡ 1 mod 8.
func (b *bench) growth() {
	header("D", "PARI, k = 2", "query, k = 2", "growth", "memory", "PARI, k = 20", "query, k = 20")
	b.provide(2, 20)
	last, lastForPari := 18, 14
	if b.quick {
		last, lastForPari = 16, 12
	}
	var points strings.Builder
	var before run
	for e := 6; e <= last; e += 2 {
		d := fundamentalFrom(int64(math.Pow10(e))-200, 2, func(d arith.Discriminant) bool { return d%24 == 1 })
		cells := []string{short(int64(d))}
		fmt.Fprint(&points, d)
		for _, k := range []arith.Weight{2, 20} {
			ours, pari := b.query("%d %d", d, k), run{refused: true, seconds: math.NaN()}
			if e <= lastForPari {
				pari = b.lfun(d, k)
			}
			agree(fmt.Sprint(d), pari, ours)
			cells = append(cells, pari.time(), ours.time())
			fmt.Fprint(&points, " ", pari.seconds, " ", ours.seconds)
			if k != 2 {
				continue
			}
			growth := ""
			if e > 6 {
				growth = ours.over(before)
			}
			cells, before = append(cells, growth, b.memory(fmt.Sprint(d, k))), ours
			if e == last {
				agree("two levels", ours, b.query("%d 2 --level 12", d), b.query("%d 2 --level 4", d))
			}
		}
		row(cells...)
		fmt.Fprintln(&points)
	}
	fmt.Println("\nLevels 4 and 12 give the same value as the default on the last D, at k = 2.")
	if b.plot != "" {
		b.draw(points.String())
	}
}

func (b *bench) draw(points string) {
	command := exec.Command("gnuplot")
	command.Stdin = strings.NewReader(fmt.Sprintf(`set terminal svg size 720,440 font "sans,13" background "white"
set output %q
set logscale xy; set format x "10^{%%L}"; set grid; set key top left; set xrange [5e5:2e18]; set xtics 1e6,100
set xlabel "|D|"; set ylabel "seconds, whole process"
$points << END
%sEND
plot $points using 1:2 with linespoints lc "#c0392b" pt 7 title "PARI, k = 2", "" using 1:4 with linespoints lc "#c0392b" pt 6 dt 2 title "PARI, k = 20", \
     "" using 1:3 with linespoints lc "#1f618d" pt 7 title "query, k = 2", "" using 1:5 with linespoints lc "#1f618d" pt 6 dt 2 title "query, k = 20"
`, b.plot, points))
	if output, err := command.CombinedOutput(); err != nil {
		log.Fatalf("gnuplot: %v\n%s", err, output)
	}
}
