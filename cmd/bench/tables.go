package main

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"log"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/num/arith"
)

// tableLine is the table of every D up to a size.
func tableLine(k arith.Weight, size int64) string {
	if k.Odd() {
		return fmt.Sprintf("table --k %d --from %d --to -1", k, -size)
	}
	return fmt.Sprintf("table --k %d --from 1 --to %d", k, size)
}

// hashedJob is job for gigabytes of output, of which it keeps only the length and a checksum. GNU
// time notes the kilobytes of memory in peak.
func (b *bench) hashedJob(program, line string, peak *float64) func() run {
	return func() run {
		command := exec.Command("time", append([]string{"-f", "%M", program}, append(strings.Fields(line), "--db", b.db)...)...)
		var messages bytes.Buffer
		command.Stderr = &messages
		output, err := command.StdoutPipe()
		check(err)
		sum, start := crc32.New(crc32.MakeTable(crc32.Castagnoli)), time.Now()
		check(command.Start())
		length, err := io.CopyBuffer(sum, struct{ io.Reader }{output}, make([]byte, 1<<20))
		check(err)
		if err := command.Wait(); err != nil {
			log.Fatalf("%s %s: %v\n%s", program, line, err, &messages)
		}
		seconds := time.Since(start).Seconds()
		*peak, err = strconv.ParseFloat(strings.TrimSpace(messages.String()), 64)
		check(err)
		return run{seconds: seconds, output: fmt.Sprintf("%d bytes with the checksum %08x", length, sum.Sum32())}
	}
}

// transforms times long tables beside the release, and as their range grows tenfold.
func (b *bench) transforms() {
	shrink, sizes := int64(1), []int64{1e7, 1e8, 1e9}
	if b.quick {
		shrink, sizes = 10, []int64{1e6, 1e7}
	}
	var peak, unused float64
	header("k", "\\|D\\| up to", "release", "query table", "ratio", "memory")
	for _, c := range []struct {
		k    arith.Weight
		size int64
	}{{4, 1e8}, {1, 1e8}, {7, 5e7}} {
		b.provide(c.k)
		line := tableLine(c.k, c.size/shrink)
		runs := medians(b.hashedJob(b.released("query"), line, &unused), b.hashedJob("bin/query", line, &peak))
		agree(line, runs...)
		row(fmt.Sprint(c.k), short(c.size/shrink), runs[0].time(), runs[1].time(), runs[0].over(runs[1]), rounded(peak*1024/1e9)+" GB")
	}
	header("k", "\\|D\\| up to", "query table", "over the row before", "memory")
	for _, k := range []arith.Weight{1, 4} {
		var before run
		for i, size := range sizes {
			ours, growth := medians(b.hashedJob("bin/query", tableLine(k, size), &peak))[0], ""
			if i > 0 {
				growth = ours.over(before)
			}
			row(fmt.Sprint(k), short(size), ours.time(), growth, rounded(peak*1024/1e9)+" GB")
			before = ours
		}
	}
}

// everyWeight times all k < p modulo p, for one D, beside the division of the defining series in GP.
// There only the series are timed, by PARI's own clock.
func (b *bench) everyWeight() {
	header("D", "p", "PARI", "query table", "ratio")
	for _, c := range []struct{ d, p int64 }{{5, 100003}, {-23, 100003}, {1, 100003}, {13, 300007}} {
		last := c.p - 1
		if c.d == 1 { // B_(p−1) has no residue
			last--
		}
		runs := medians(b.queryJob(runLimit, "table --k 2..%d --from %d --to %[2]d --mod %d --no-db", last, c.d, c.p), func() run {
			pari := b.gp(`D=%d;p=%d;K=%d;F=abs(D);t=getwalltime();f=vector(K+1);f[1]=Mod(1,p);for(n=1,K,f[n+1]=f[n]/n);`+
				`s=sum(a=0,F-1,if(kronecker(D,a),kronecker(D,a)*powers(Mod(a,p),K),vector(K+1)));g=powers(Mod(F,p),K+1);`+
				`q=Ser(vector(K+1,n,s[n]*f[n]))/Ser(vector(K+1,n,if(n<p,g[n+1]*f[n]/n)));print(getwalltime()-t);`+
				`forstep(k=2+(D<0),K,2,print(D,"\t",k,"\t",lift(-polcoef(q,k)/f[k])))`, c.d, c.p, last)
			clock, values, _ := strings.Cut(pari.output, "\n")
			milliseconds, err := strconv.Atoi(clock)
			check(err)
			return run{seconds: float64(milliseconds) / 1000, output: values}
		})
		agree("every weight", runs...)
		row(fmt.Sprint(c.d), fmt.Sprint(c.p), runs[1].time(), runs[0].time(), runs[1].over(runs[0]))
	}
}
