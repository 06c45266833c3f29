package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// classNumbers times query batch beside a loop over quadclassunit, on random D just below each size.
func (b *bench) classNumbers() {
	header("\\|D\\| near", "values", "PARI", "query batch", "ratio")
	rng := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct{ exponent, count int }{{14, 500}, {16, 500}, {18, 300}, {20, 100}, {24, 50}} {
		list := b.gp("setrand(%d);for(i=1,%d,until(isfundamental(D),D=-10^%[3]d+random(10^%[3]d/2));print([D,1]))", 1+rng.IntN(1e6), c.count, c.exponent)
		path := filepath.Join(b.scratch, "pairs")
		check(os.WriteFile(path, []byte(list.output+"\n"), 0o644))
		ours := b.query("batch %s", path)
		pari := b.gp(`foreach(readvec(%q),p,print(p[1],"\t1\t",quadclassunit(p[1]).no))`, path)
		agree("class numbers", pari, ours)
		row(fmt.Sprint("10^", c.exponent), fmt.Sprint(c.count), pari.time(), ours.time(), pari.over(ours))
	}
}
