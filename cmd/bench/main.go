// Command bench times bin/query and bin/gencoeffs beside PARI/GP, Arb and the last release, whole process
// against whole process, compares their values, and prints Markdown tables. Run it with `make bench`.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/job"
)

// A bench is one run's settings.
type bench struct {
	quick   bool
	limit   time.Duration // for one run of PARI
	db      string
	plot    string
	scratch string
	match   string
	busy    bool
	seed    uint64
	release string // the folder of the release's commands
}

type section struct {
	name string
	run  func(*bench)
}

var sections = []section{
	{"grid", (*bench).grid},
	{"classes", (*bench).classes},
	{"long", (*bench).long},
	{"sums", (*bench).sums},
	{"growth", (*bench).growth},
	{"bernoulli", (*bench).largeWeights},
	{"classno", (*bench).classNumbers},
	{"mod", (*bench).modular},
	{"characters", (*bench).characters},
	{"hecke", (*bench).twists},
	{"table", (*bench).table},
	{"transforms", (*bench).transforms},
	{"weights", (*bench).everyWeight},
	{"ranges", (*bench).ranges},
	{"batch", (*bench).batch},
	{"languages", (*bench).languages},
	{"padic", (*bench).padic},
	{"hminus", (*bench).relativeClassNumbers},
	{"values", (*bench).values},
	{"cusp", (*bench).cuspForms},
	{"database", (*bench).database},
	{"start", (*bench).start},
	{"threads", (*bench).threads},
	{"methods", (*bench).methods},
	{"choice", (*bench).choice},
	{"estimates", (*bench).estimates},
	{"survey", (*bench).survey},
	{"solver", (*bench).solver},
	{"generator", (*bench).generator},
	{"kernel", (*bench).kernel},
	{"cycles", (*bench).cycles},
	{"neon", (*bench).neon},
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	var b bench
	flag.BoolVar(&b.quick, "quick", false, "leave out what takes PARI over 20 s, and the largest D")
	flag.DurationVar(&b.limit, "limit", pariLimit, "cut off a run of PARI after this long")
	flag.StringVar(&b.db, "db", "artifacts/coeffs.db", "the release database; the rows needed are added to it")
	flag.StringVar(&b.plot, "plot", "", "draw the section growth into this SVG file, with gnuplot")
	flag.StringVar(&b.release, "release", "", "a `folder` with the commands of release "+releaseCommit+" (default: build them from git)")
	flag.Uint64Var(&b.seed, "seed", 1, "of the sections sums, estimates and survey")
	flag.StringVar(&b.match, "match", "", "sweep only the command lines that match this `regexp`")
	flag.BoolVar(&b.busy, "busy", false, "the machine is busy: let the sweeps judge by processor time, on one thread")
	only := flag.String("only", strings.Join(names, ","), "the sections to run")
	flag.Parse()
	chosen := strings.Split(*only, ",")
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no section %q: choose among %s", name, strings.Join(names, ", "))
		}
	}
	version, err := exec.Command("gp", "--version-short").Output()
	if err != nil {
		log.Fatalf("cannot run gp (%v): install PARI/GP, for instance with apt-get install pari-gp", err)
	}
	if b.quick {
		b.limit = min(b.limit, quickSeconds*time.Second)
	}
	b.scratch, err = os.MkdirTemp("", "quadl-bench")
	check(err)
	defer os.RemoveAll(b.scratch)
	fmt.Printf("PARI/GP %s; %s; %d cores; kernel %v.\n", strings.TrimSpace(string(version)), runtime.Version(), runtime.NumCPU(), job.Auto.Resolve())
	for _, s := range sections {
		if slices.Contains(chosen, s.name) {
			fmt.Printf("\n## %s\n", s.name)
			s.run(&b)
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func header(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println("|" + strings.Repeat("--:|", len(columns)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// rounded writes x to three significant digits, without an exponent.
func rounded(x float64) string {
	magnitude := int(math.Floor(math.Log10(x)))
	unit := math.Pow10(magnitude - 2)
	return fmt.Sprintf("%.*f", max(2-magnitude, 0), math.Round(x/unit)*unit)
}

// short writes a number near a power of ten as query takes it: 10^12+1.
func short(n int64) string {
	for e := 18; e >= 5; e-- {
		for sign, power := range map[string]int64{"": int64(math.Pow10(e)), "-": -int64(math.Pow10(e))} {
			if offset := n - power; offset == 0 {
				return fmt.Sprintf("%s10^%d", sign, e)
			} else if max(offset, -offset) < 1000 {
				return fmt.Sprintf("%s10^%d%+d", sign, e, offset)
			}
		}
	}
	return fmt.Sprint(n)
}
