package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// python runs a task of python/bench.py on bin/query and the database.
func (b *bench) python(interpreter string, task ...string) run {
	words := []string{"QUADL_QUERY=bin/query", "QUADL_DB=" + b.db, interpreter, "python/bench.py"}
	return b.execute(runLimit, "", "env", append(words, task...)...)
}

// ownClock takes a run's seconds from its first line. That leaves out the interpreter's start and the printing.
func ownClock(r run) run {
	if !r.cutOff {
		clock, values, _ := strings.Cut(r.output, "\n")
		_, err := fmt.Sscan(clock, &r.seconds)
		check(err)
		r.output = values
	}
	return r
}

// languages times the Python package: one small call, many beside a loop in GP, and a value beside Sage's.
func (b *bench) languages() {
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	path, count := b.mixedPairs()

	header("call from Python", "time")
	for _, pair := range [][2]string{{"5", "2"}, {"-23", "3"}, {"1001", "10"}} {
		seconds := ownClock(b.python(python, "small", pair[0], pair[1])).seconds
		row(fmt.Sprintf("`quadl.L(%s, %s)`", pair[0], pair[1]), rounded(1e6*seconds)+" µs")
	}

	ours := mediansOf(5, func() run { return ownClock(b.python(python, "many", path)) })[0]
	pari := ownClock(b.gp(`v=readvec(%q);t=getwalltime();v=[lfun(p[1],1-p[2])|p<-v];`+
		`printf("%%.3f\n",(getwalltime()-t)/1000);foreach(v,x,print(x))`, path))
	agree("many", pari, ours)
	header("pairs", "loop in GP", "`quadl.many`, with the child's start", "ratio")
	row(fmt.Sprint(count), pari.time(), ours.time(), pari.over(ours))

	sage := cmp.Or(os.Getenv("SAGE"), "sage")
	if _, err := exec.LookPath(sage); err != nil || b.quick {
		fmt.Println("\nThe value beside Sage's needs Sage, and is left out by -quick.")
		return
	}
	const d, k = "10001", "20"
	// `sage -python` is gone from new versions of Sage, but `sage -c` is in all.
	sagePython := b.execute(smallLimit, "", sage, "-c", "import sys; print(sys.executable)").output
	var theirs, first run
	_, err := fmt.Sscan(b.python(sagePython, "sage", d, k).output, &theirs.seconds, &first.seconds)
	check(err)
	header("D", "k", "`quadratic_L_function__exact`", "`quadl.sage.L`, with the child's start", "ratio")
	row(d, k, theirs.time(), first.time(), theirs.over(first))
}
