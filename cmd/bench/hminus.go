package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/job"
)

func init() { register("hminus", (*bench).relativeClassNumbers) }

// relativeClassNumbers times query hminus beside subcyclohminus. The last n is a bad case for
// us: (n−1)/2 and (n−3)/4 are prime, so no small factor shortens the norm.
func (b *bench) relativeClassNumbers() {
	header("n", "digits", "PARI", "query hminus", "ratio", "our memory")
	for _, c := range []struct {
		n          int
		peer, slow bool
	}{{2003, true, false}, {10007, true, true}, {100003, false, false}, {102407, false, true}} {
		if b.quick && c.slow {
			continue
		}
		line := fmt.Sprintf("hminus %d --no-db", c.n)
		ours := b.query("%s", line)
		cells := []string{fmt.Sprint(c.n), fmt.Sprint(len(ours.output)), "not run", ours.time(), "", job.Size(b.peakBytes(line))}
		if c.peer {
			pari := b.gp("print(subcyclohminus(%d)[1])", c.n)
			agree(line, pari, ours)
			cells[2], cells[4] = pari.time(), pari.over(ours)
		}
		row(cells...)
	}
}

// peakBytes is the most memory that a line of query takes, by GNU time.
func (b *bench) peakBytes(line string) float64 {
	path := filepath.Join(b.scratch, "peak")
	b.job("time", time.Hour, "-q -f %%M -o %s bin/query %s", path, line)()
	text, err := os.ReadFile(path)
	check(err)
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	check(err)
	return 1024 * kibibytes
}
