package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

func init() { register("languages", (*bench).languages) }

// python runs a task of python/bench.py on bin/query and the database.
func (b *bench) python(interpreter string, task ...string) run {
	words := append([]string{"QUADL_QUERY=bin/query", "QUADL_DB=" + b.db}, strings.Fields(interpreter)...)
	return b.execute(time.Hour, "", "env", append(append(words, "python/bench.py"), task...)...)
}

// languages times the Python package: one small call, many beside a loop in GP, and a value beside Sage's.
func (b *bench) languages() {
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	path, count := b.mixedPairs()

	header("call from Python", "time")
	for _, pair := range [][2]string{{"5", "2"}, {"-23", "3"}, {"1001", "10"}} {
		var seconds float64
		_, err := fmt.Sscan(b.python(python, "small", pair[0], pair[1]).output, &seconds)
		check(err)
		row(fmt.Sprintf("`quadl.L(%s, %s)`", pair[0], pair[1]), rounded(1e6*seconds)+" µs")
	}

	ours := medians(func() run { return b.python(python, "many", path) })[0]
	pari := b.gp(`foreach(readvec(%q),p,print(lfun(p[1],1-p[2])))`, path)
	agree("many", pari, ours)
	header("pairs", "loop in GP", "`quadl.many`, with Python's start", "ratio")
	row(fmt.Sprint(count), pari.time(), ours.time(), pari.over(ours))

	if _, err := exec.LookPath("sage"); err != nil || b.quick {
		fmt.Println("\nThe value beside Sage's needs Sage, and is left out by -quick.")
		return
	}
	const d, k = "10001", "20"
	var theirs, first run
	_, err := fmt.Sscan(b.python("sage -python", "sage", d, k).output, &theirs.seconds, &first.seconds)
	check(err)
	header("D", "k", "`quadratic_L_function__exact`", "`quadl.sage.L`, with the child's start", "ratio")
	row(d, k, theirs.time(), first.time(), theirs.over(first))
}
