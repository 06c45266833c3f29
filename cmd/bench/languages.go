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

// pythonArrays times a table in packed columns beside the command that prints it.
func (b *bench) pythonArrays(python string) {
	const k, stop = "2", "10^7"
	runs := mediansOf(5, b.queryJob(runLimit, "1..%s %s", stop, k), func() run { return ownClock(b.python(python, "arrays", k, stop)) })
	command, ours := runs[0], runs[1]
	lastRow := command.output[strings.LastIndexByte(command.output, '\n')+1:]
	command.output = fmt.Sprint(strings.Count(command.output, "\n")+1, " ", strings.Fields(lastRow)[0])
	agree("arrays", command, ours)
	header("table", "the command", "`quadl.arrays`, with the child's start", "over the command")
	row(fmt.Sprintf("k = %s, D ≤ %s", k, stop), command.time(), ours.time(), ours.over(command))
}

// gpCohen times a vector of Cohen's numbers in GP, by the package and by GP's own modular forms.
func (b *bench) gpCohen() {
	const theirs, ours = "mfcoefs(mfEH(5/2), 10^5)", "quadlcohen(2, [0..10^5])"
	timed := func(call string) func() run {
		script := `read("gp/quadl.gp");t=getwalltime();v=` + call + `;printf("%.3f\n",(getwalltime()-t)/1000);print(v)` + "\n"
		return func() run {
			return ownClock(b.execute(runLimit, script, "env", "QUADL_QUERY=bin/query", "QUADL_DB="+b.db, "gp", "-f", "-q", "-s", "500M"))
		}
	}
	runs := mediansOf(5, timed(theirs), timed(ours))
	agree(ours, runs...)
	header("`"+theirs+"`", "`"+ours+"`", "ratio")
	row(runs[0].time(), runs[1].time(), runs[0].over(runs[1]))
}

// languages times the packages: a small call, many beside a loop in GP, tables, and a value beside Sage's.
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

	b.pythonArrays(python)
	b.gpCohen()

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
