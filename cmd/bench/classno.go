package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// classNumbers times query batch beside a loop over quadclassunit, on random D just below each size,
// and then ranges of class numbers and of Cohen's numbers.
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
	b.classNumberWindows(rng)
	b.cohenBesideL()
}

// classNumberWindows times consecutive class numbers beside PARI and the release: at a round size, and
// at a random one up to twice that.
func (b *bench) classNumberWindows(rng *rand.Rand) {
	const width = 6000
	header("query", "PARI", "release", "quadl", "over PARI", "over the release", "with `--grh`", "over PARI")
	compare := func(line string, pari run) {
		ours, assuming := b.query("%s", line), b.query("%s --grh", line)
		release := b.releaseJob(min(smallLimit, b.limit), "%s", line)()
		agree(line, pari, ours, assuming, release)
		row("`"+line+"`", pari.time(), release.time(), ours.time(), pari.over(ours), release.over(ours), assuming.time(), pari.over(assuming))
	}
	for _, round := range []int64{9e9, 1e10, 1e12, 1e13} {
		for _, size := range []int64{round, round + rng.Int64N(round-width)} {
			compare(fmt.Sprintf("%[1]s-%[2]d..%[1]s 1", short(-size), width),
				b.gp(`for(D=%d,%d,if(isfundamental(D),print(D,"\t1\t",qfbclassno(D))))`, -size-width, -size))
		}
	}
	for _, first := range []int64{1e12, 1e12 + rng.Int64N(1e12)} {
		compare(fmt.Sprintf("cohen 1 %[1]s..%[1]s+300", short(first)), b.gp(`for(n=%d,%d,print("1\t",n,"\t",qfbhclassno(n)))`, first, first+300))
	}
}

// cohenBesideL times a range of Cohen's numbers beside the table of the L-values that it is made from.
func (b *bench) cohenBesideL() {
	last := int64(1e7)
	if b.quick {
		last = 1e6
	}
	header("query", "the table of L", "quadl", "times as long")
	b.provide(8, 9)
	for k, from := range [...]int64{1, -last} {
		k += 8
		values, cohen := b.query("table --k %d --from %d --to %d", k, from, from+last-1), b.query("cohen %d 1..%d", k, last)
		row(fmt.Sprintf("`cohen %d 1..%s`", k, short(last)), values.time(), cohen.time(), cohen.over(values))
	}
}
