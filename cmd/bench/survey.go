package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/front/catalog"
)

const (
	surveyRounds  = 8   // the draws of each kind of duel
	surveySeconds = 1.0 // after this long either side is stopped
	lossSeconds   = 0.1 // a shorter job is not reported
	peerPatience  = 3   // the peer is stopped at so many times our time, but not before lossSeconds
	busyStretch   = 3   // the limits are so many times as long on a busy machine
)

// A duel is a line of query and the peer's line for the same job. The peer prints a row for each of
// ours, with the last columns only.
type duel struct {
	ours, gp string
	arb      []string                // in place of gp: the name of a driver in arb/, and its arguments
	view     func(run string) string // if not nil, brings either side's output to a form that can be compared
}

func (d duel) peer() string {
	if d.arb != nil {
		return "Arb: `" + strings.Join(d.arb, " ") + "`"
	}
	return "`" + strings.NewReplacer("\n", " ", "|", `\|`).Replace(d.gp) + "`"
}

// survey draws jobs over every entry of the catalog, and runs the peer's line beside each. It lists the
// jobs over lossSeconds that we lose, and fails if a value differs.
func (b *bench) survey() {
	rounds := surveyRounds
	if b.quick {
		rounds = 1
	}
	wanted, err := regexp.Compile(b.match)
	check(err)
	drivers := map[string]string{"bernoulli": b.compileArb("bernoulli", arbSource), "values": b.compileArb("values", arbValuesSource)}
	r, differences := draw{rand.New(rand.NewPCG(b.seed, 24))}, 0
	var counts [][]string
	header("outcome", "query", "time", "the peer's line", "its time", "ratio")
	for _, f := range catalog.Functions {
		var jobs, compared, undecided, failed, lost int
		kinds, reason := b.duelsOf(f.Name)
		for _, kind := range slices.Repeat(kinds, rounds) {
			d := kind(r)
			if !wanted.MatchString(d.ours) {
				continue
			}
			ours, theirs := b.fight(d, drivers, compared == 0)
			if isLoss(ours, theirs) { // once more, as it may be noise
				ours, theirs = b.fight(d, drivers, compared == 0)
			}
			jobs++
			rows, difference := d.compare(ours, theirs)
			outcome, peerFails := "", strings.Contains(theirs.output, gpFailure)
			if rows > 0 && !peerFails {
				compared++
			}
			switch {
			case ours.refused:
				outcome = "refused"
			case peerFails:
				failed++
			case difference != "":
				outcome = "**differs**: " + difference
				differences++
			case isLoss(ours, theirs):
				outcome = "lost"
				lost++
			case ours.cutOff:
				undecided++
			}
			if outcome != "" {
				row(outcome, "`"+d.ours+"`", ours.time(), d.peer(), theirs.time(), ratioOrBound(ours, theirs))
			}
		}
		counts = append(counts, []string{f.Name, fmt.Sprint(jobs), fmt.Sprint(compared), fmt.Sprint(undecided), fmt.Sprint(failed), fmt.Sprint(lost), reason})
	}
	header(fmt.Sprint("entry, seed ", b.seed), "jobs", "values compared", "both stopped", "the peer fails", "lost", "why no peer")
	for _, cells := range counts {
		row(cells...)
	}
	if differences > 0 {
		log.Fatalf("survey: the values differ in %d jobs", differences)
	}
}

// duelsOf gives the kinds of job for an entry, or the reason that there are none. In PARI 2.15,
// subcycloiwasawa may crash, and gives λ_3 = 0 at D = −56, for 2.
func (b *bench) duelsOf(entry string) (kinds []func(draw) duel, reason string) {
	if strings.HasPrefix(entry, "lambda") && b.gp("print(subcycloiwasawa(x^2+56,3)[1])").output != "2" {
		return nil, "subcycloiwasawa is wrong in this version of PARI"
	}
	return duels[entry], withoutPeer[entry]
}

func isLoss(ours, theirs run) bool {
	return !theirs.cutOff && ours.seconds > max(lossSeconds, theirs.seconds)
}

func ratioOrBound(ours, theirs run) string {
	if ours.cutOff {
		return "< " + theirs.over(ours)
	}
	return theirs.over(ours)
}

// gpFailure marks an error of GP, whose exit status does not show it.
const gpFailure = "failed: "

// fight runs our side and then the peer's. A patient fight gives the peer the full time, for the sake
// of its values. On a busy machine each side has one thread.
func (b *bench) fight(d duel, drivers map[string]string, patient bool) (ours, theirs run) {
	threads := runtime.GOMAXPROCS(0)
	if b.busy {
		threads = 1
	}
	ours = b.timed(surveySeconds, func(limit time.Duration) run {
		return b.queryJob(limit, "%s --no-db --force --threads %d", d.ours, threads)()
	})
	patience := min(max(peerPatience*ours.seconds, lossSeconds), surveySeconds)
	if patient {
		patience = surveySeconds
	}
	peer := func(limit time.Duration) run {
		if d.arb != nil {
			return b.execute(limit, "", drivers[d.arb[0]], append([]string{strconv.Itoa(threads)}, d.arb[1:]...)...)
		}
		limited := *b
		limited.limit = limit
		return limited.gp("default(nbthreads,%d);iferr(%s,E,print(%q,errname(E)))", threads, strings.ReplaceAll(d.gp, "\n", " "), gpFailure)
	}
	theirs = b.timed(patience, peer)
	if b.busy && theirs.cutOff && ours.seconds > max(lossSeconds, theirs.seconds) { // the peer got too little of the processor
		theirs = b.timed(busyStretch*patience, peer)
	}
	return ours, theirs
}

// timed runs a job with a limit. On a busy machine, the run has its processor time.
func (b *bench) timed(seconds float64, job func(limit time.Duration) run) run {
	limit := time.Duration(seconds * float64(time.Second))
	if !b.busy {
		return job(limit)
	}
	r := job(busyStretch * limit)
	r.seconds = max(r.processor.Seconds(), 1e-3)
	return r
}
