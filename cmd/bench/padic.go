package main

import (
	"fmt"
	"log"
	"strings"
)

// padic times λ over a range beside the two tables that every such search needs, and then single
// invariants, p-adic values and residues at huge weights.
func (b *bench) padic() {
	const span = "--from -10^7 --to -3"
	b.provide(3, 5, 7, 9, 11, 13)
	runs := medians(b.queryJob(runLimit, "table --k 1 "+span), b.queryJob(runLimit, "table --k 3 "+span), b.queryJob(runLimit, "lambda -10^7..-3 3"))
	for _, d := range []int{-1501391, -3824952} {
		if !strings.Contains(runs[2].output, fmt.Sprintf("\n%d\t3\t14\n", d)) {
			log.Fatalf("λ_3 is not 14 at D = %d", d)
		}
	}
	header("D from −10^7 to −3", "table, k = 1", "table, k = 3", "λ_3", "over both tables")
	row(fmt.Sprint(strings.Count(runs[2].output, "\n")+1, " fields"), runs[0].time(), runs[1].time(), runs[2].time(),
		runs[2].over(run{seconds: runs[0].seconds + runs[1].seconds}))

	lines := []string{"lambda -10^14-40 3", "padic 10^12+1 5 1", "-3 6811741 --mod 6811741^2", "10^12+1 10^18 --mod 5^10"}
	if !b.quick {
		lines = append(lines, "10^6+1 10^6 --mod 10^9+7")
	}
	header("query", "prints", "time")
	for _, line := range lines {
		r := b.query("%s", line)
		row("`"+line+"`", r.output, r.time())
	}
	b.padicZeta()
}

// padicZeta times long values of the p-adic zeta function beside PARI's.
func (b *bench) padicZeta() {
	header("query", "PARI's `zeta`", "time", "ratio")
	for _, c := range []struct{ p, digits int }{{5, 4000}, {3, 8000}, {101, 500}} {
		line := fmt.Sprintf("padic 1 %d 3 --prec %d", c.p, c.digits)
		pari := func() run { return b.gp("print(lift(zeta(3+O(%d^%d))))", c.p, c.digits) }
		runs := medians(pari, b.queryJob(runLimit, "%s", line))
		// The pole costs PARI the last digit, so its value is compared with ours for one digit less.
		shorter := b.query("padic 1 %d 3 --prec %d", c.p, c.digits-1)
		shorter.output, _, _ = strings.Cut(shorter.output, " + O(")
		agree(line, runs[0], shorter)
		row("`"+line+"`", runs[0].time(), runs[1].time(), runs[0].over(runs[1]))
	}
}
