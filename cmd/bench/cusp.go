package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// cuspForms times tables, a summary, single values and a central value.
func (b *bench) cuspForms() {
	b.cuspSeries()
	b.cuspTables()
	b.cuspSingles()
	b.centralValue()
}

// seriesInGP finds the brackets of θ with Eisenstein series as products of series, for even k. It prints the
// milliseconds of that alone, by PARI's own clock, and then the last row of the table of the integer basis.
const seriesInGP = `k=%d;X=%d;d=k\6;t=getwalltime();` +
	`G=vector(d,j,my(r=k-2*j-1,c=-bernfrac(r+1)/(2*r+2),E=denominator(c)*vector(X\4+1,n,if(n>1,sigma(n-1,r),c)),` +
	`Q=sum(l=0,j,binomial(j-1/2,l)*binomial(k-l-3/2,j-l)*(-1-y)^l));Q/=content(Q);` +
	`sum(b=0,j,my(T=vector(X+1),q=polcoef(Q,b,y));for(s=0,sqrtint(X),T[s^2+1]=if(s,2,1)*s^(2*(j-b)));` +
	`Ser(T)*Ser(vector(X+1,n,if(n%%4==1,q*(n-1)^b*E[n\4+1])))));print(getwalltime()-t);` +
	`e=[polcoef(g,X)|g<-G]/matrix(d,d,i,j,polcoef(G[j],2*i-i%%2));print(strjoin(concat([k,X],e),"\t"))`

func (b *bench) cuspSeries() {
	const size = 1e6
	header("k", "n up to", "PARI", "query cusp", "ratio")
	for _, k := range []int{6, 12} {
		runs := medians(b.queryJob(runLimit, "cusp %d 1..%d --no-db", k, int(size)), func() run {
			pari := b.gp(seriesInGP, k, int(size))
			if pari.cutOff {
				return pari
			}
			clock, last, _ := strings.Cut(pari.output, "\n")
			milliseconds, err := strconv.Atoi(clock)
			check(err)
			return run{seconds: float64(milliseconds) / 1000, output: last}
		})
		basis := b.queryJob(runLimit, "cusp %d 1..%d --basis --no-db", k, int(size))()
		basis.output = basis.output[strings.LastIndexByte(basis.output, '\n')+1:]
		agree("cusp forms by series", basis, runs[1])
		row(fmt.Sprint(k), short(size), runs[1].time(), runs[0].time(), runs[1].over(runs[0]))
	}
}

func (b *bench) cuspTables() {
	size := int64(1e8)
	if b.quick {
		size /= 30
	}
	var peak, unused float64
	header("k", "n up to", "query table", "query cusp", "cusp over table", "memory")
	for _, k := range []arith.Weight{6, 9} {
		b.provide(k)
		runs := medians(b.hashedJob("bin/query", tableLine(k, size), &unused), b.hashedJob("bin/query", fmt.Sprintf("cusp %d 1..%d", k, size), &peak))
		row(fmt.Sprint(k), short(size), runs[0].time(), runs[1].time(), runs[1].over(runs[0]), rounded(peak*1024/1e9)+" GB")
	}
	header("k", "n up to", "query cusp --summary", "memory")
	summary := medians(b.hashedJob("bin/query", fmt.Sprintf("cusp 6 1..%d --summary", 10*size), &peak))[0]
	row("6", short(10*size), summary.time(), rounded(peak*1024/1e9)+" GB")
}

// cuspSingles includes k = 15 and 16, where the basis needs just over the eight primes that L takes.
func (b *bench) cuspSingles() {
	header("k", "n", "L", "query cusp --basis", "cusp over L")
	for _, k := range []arith.Weight{6, 9, 12, 15, 16, 21, 30} {
		d := fundamentalFrom(1e14, k, nil)
		runs := medians(b.queryJob(runLimit, "%d %d --no-db", d, k), b.queryJob(runLimit, "cusp %d %d --basis --no-db", k, d.Abs()))
		row(fmt.Sprint(k), short(int64(d.Abs())), runs[0].time(), runs[1].time(), runs[1].over(runs[0]))
	}
}

func (b *bench) centralValue() {
	d := 100001
	if b.quick {
		d = 10001
	}
	header("k", "D", "PARI", "query central", "ratio")
	ours, pari := b.query("central 6 %d --no-db", d), b.gp(`printf("%%.30g",lfun(lfuntwist(lfunetaquo(Mat([1,24])),%d),6))`, d)
	agree("the central value", ours, pari)
	row("6", fmt.Sprint(d), pari.time(), ours.time(), pari.over(ours))
}
