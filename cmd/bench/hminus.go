package main

import (
	"fmt"
)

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
		cells := []string{fmt.Sprint(c.n), fmt.Sprint(len(ours.output)), "not run", ours.time(), "", b.memory(line)}
		if c.peer {
			pari := b.gp("print(subcyclohminus(%d)[1])", c.n)
			agree(line, pari, ours)
			cells[2], cells[4] = pari.time(), pari.over(ours)
		}
		row(cells...)
	}
}
